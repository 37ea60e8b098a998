from drf_spectacular.utils import extend_schema
from pydantic import RootModel
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.counts.selectors.summary import Summary, summary
from inspections.web.api.base import CampaignView


class CampaignSummary(RootModel[Summary]):
    pass


class SummaryView(CampaignView):
    @extend_schema(responses=CampaignSummary)
    def get(self, request: Request, slug: str) -> Response:
        """Counts of buildings by standing tag, and of inspections that await their score."""
        return Response(summary(self.campaign))
