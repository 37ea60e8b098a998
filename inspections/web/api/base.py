import logging
from collections.abc import Collection
from functools import cached_property
from typing import Any, ClassVar, cast

from django.contrib.auth.models import User
from django.utils.cache import patch_vary_headers
from django_filters.rest_framework import DjangoFilterBackend
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action, membership_for
from inspections.core.filters import BuildingFilter, Selection
from inspections.core.privacy import Hidden, hidden_from
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign, Membership
from inspections.web.api import unknown_names
from inspections.web.api.parsing import body_of
from inspections.web.api.permissions import HEADER

logger = logging.getLogger(__name__)


class View(GenericAPIView[Any]):
    metadata_class = None
    _ignored: Collection[str] | None = None

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.admit(request, **kwargs)
        if request.method in ("GET", "HEAD") and hasattr(self, "get"):
            self.check_query(request.query_params.keys())

    def admit(self, request: Request, **address: Any) -> None:
        """Refuse a signed-in user who may not be here."""

    def check_query(self, names: Collection[str]) -> None:
        # The field app's own routes have no documentation to go by.
        if type(self).schema is not None:
            self._ignore(set(names) - unknown_names.documented_parameters(self) if names else ())

    def _ignore(self, names: Collection[str]) -> None:
        if names and unknown_names.prefers_strict(self.request):
            raise unknown_names.refusal(names)
        self._ignored = names
        if names:
            # By the view's name, since some addresses hold a secret.
            told = (self.request.method, type(self).__name__, self.user.get_username())
            message = "%s %s from %s: unknown names were ignored: %s"
            logger.warning(message, *told, unknown_names.listed(names))

    def finalize_response(self, request: Request, response: Any, *args: Any, **kw: Any) -> Response:
        if self._ignored:
            response[unknown_names.HEADER] = unknown_names.listed(self._ignored)
            patch_vary_headers(response, ["Prefer"])
        elif self._ignored is not None and unknown_names.prefers_strict(request):
            response["Preference-Applied"] = "handling=strict"
        return super().finalize_response(request, response, *args, **kw)

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    @property
    def in_person(self) -> bool:
        """False for a shared tablet, on which anyone can queue work under a known user's name."""
        return HEADER not in self.request.headers

    def valid_body(self) -> dict[str, Any]:
        serializer = self.get_serializer(data=body_of(self.request))
        serializer.is_valid(raise_exception=True)
        fields = cast(Any, serializer).fields
        self._ignore([k for k in serializer.initial_data if k not in fields or fields[k].read_only])
        return dict(serializer.validated_data)


class CampaignView(View):
    """Reading needs membership. Every other method must name, in `needs`, what it takes."""

    needs: ClassVar[dict[str, Action]] = {}
    campaign: Campaign
    membership: Membership

    def admit(self, request: Request, **address: Any) -> None:
        method = "GET" if request.method == "HEAD" else str(request.method)
        changes = method not in ("GET", "OPTIONS") and method in self.allowed_methods
        action = self.needs[method] if changes else self.needs.get(method, Action.VIEW)
        self.membership = membership_for(self.user, address["slug"], action)
        self.campaign = self.membership.campaign

    @cached_property
    def hidden(self) -> Hidden:
        return hidden_from(self.membership, in_person=self.in_person)


class SelectionView(CampaignView):
    """Takes the building list's filters, though its answer is no list of buildings."""

    queryset = Building.objects.none()
    filter_backends = [DjangoFilterBackend]
    filterset_class = BuildingFilter
    pagination_class = None

    @property
    def selection(self) -> Selection:
        return Selection(self.campaign, self.request.query_params, self.hidden)
