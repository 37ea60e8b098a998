"""What every API request must pass: the right user, and the rate limits."""

from typing import Any
from urllib.parse import unquote

from django.utils.translation import gettext as _
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from inspections.lib.errors import Forbidden
from inspections.web.guards import rates

HEADER = "X-Quaketag-User"


class WrongUser(Forbidden):
    code = "wrong_user"


class IsStatedUser(IsAuthenticated):
    """Signed in, and as the user whom the request names, if it names one.

    A shared tablet's cookie may be another's by the time that its outbox is sent.
    """

    def has_permission(self, request: Request, view: Any) -> bool:
        if not super().has_permission(request, view):
            return False
        stated = request.headers.get(HEADER)
        if stated is not None and unquote(stated) != request.user.get_username():
            raise WrongUser(_("This record belongs to another user. They must sign in to send it."))
        return True


class CostlyActions(BaseThrottle):
    def allow_request(self, request: Request, view: Any) -> bool:
        if request.resolver_match:
            rates.spend_if_costly(request)
        return True
