from typing import Any, ClassVar, cast

from django.contrib.auth.models import User
from django_filters.rest_framework import DjangoFilterBackend
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request

from inspections.core.access import Action, membership_for
from inspections.core.filters import BuildingFilter, Selection
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign, Membership
from inspections.web.api.parsing import body_of
from inspections.web.api.permissions import HEADER


class View(GenericAPIView[Any]):
    metadata_class = None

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
        return dict(serializer.validated_data)


class CampaignView(View):
    """Reading needs membership. Every other method must name, in `needs`, what it takes."""

    needs: ClassVar[dict[str, Action]] = {}
    campaign: Campaign
    membership: Membership

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        method = "GET" if request.method == "HEAD" else str(request.method)
        changes = method not in ("GET", "OPTIONS") and method in self.allowed_methods
        action = self.needs[method] if changes else self.needs.get(method, Action.VIEW)
        self.membership = membership_for(self.user, kwargs["slug"], action)
        self.campaign = self.membership.campaign


class SelectionView(CampaignView):
    """Takes the building list's filters, though its answer is no list of buildings."""

    queryset = Building.objects.none()
    filter_backends = [DjangoFilterBackend]
    filterset_class = BuildingFilter
    pagination_class = None

    @property
    def selection(self) -> Selection:
        return Selection(self.campaign, self.request.query_params)
