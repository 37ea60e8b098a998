from django_filters.rest_framework import DjangoFilterBackend

from inspections.core.filters import BuildingFilter, Selection
from inspections.models.buildings import Building
from inspections.web.api.base import CampaignView


class SelectionView(CampaignView):
    """Takes the building list's filters, though its answer is no list of buildings."""

    queryset = Building.objects.none()
    filter_backends = [DjangoFilterBackend]
    filterset_class = BuildingFilter
    pagination_class = None

    @property
    def selection(self) -> Selection:
        return Selection(self.campaign, self.request.query_params)
