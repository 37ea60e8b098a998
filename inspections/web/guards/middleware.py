from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils.translation import gettext as _

from inspections.lib.errors import NotFound, Refusal
from inspections.lib.text import check_text, is_text
from inspections.web.guards import addresses, bodies, rates, sessions
from inspections.web.views.failures import refused


class Guards:
    """Must come before the CSRF check, which reads the body, and after the sessions."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if response := addresses.tidy(request):
            return response
        response = self.get_response(request)
        if response.status_code < 400:
            sessions.note_use(request)
        return response

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], _args: Any, kwargs: dict[str, Any]
    ) -> HttpResponse | None:
        try:
            if not is_text(request.path):
                raise NotFound(_("There is nothing at this address."))
            bodies.check_size(request, view, kwargs.get("slug"))
            if request.META.get("QUERY_STRING"):
                _check_text(request.GET)
            if not hasattr(view, "cls"):
                _guard_page(request)
        except Refusal as refusal:
            return self.process_exception(request, refusal)
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, Refusal):
            return None
        response = refused(request, error)
        if isinstance(error, rates.TooManyRequests):
            response["Retry-After"] = str(error.wait)
        return response


def _guard_page(request: HttpRequest) -> None:
    """The API learns who is asking, and reads its bodies, only later."""
    if request.resolver_match and request.resolver_match.view_name == "public":
        rates.spend("public", rates.address_of(request))
    rates.spend_if_costly(request)
    if request.method == "POST":
        _check_text(request.POST)


def _check_text(fields: QueryDict) -> None:
    for name, values in fields.lists():
        check_text({name: "".join(values)})
