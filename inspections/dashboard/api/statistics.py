from dataclasses import asdict

from drf_spectacular.utils import extend_schema
from pydantic import RootModel
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.counts.selectors.statistics import Statistics, group_names, statistics
from inspections.web.api.filtering import SelectionView


class StatisticsAnswer(RootModel[Statistics]):
    pass


class StatisticsView(SelectionView):
    @extend_schema(filters=True, responses=StatisticsAnswer)
    def get(self, request: Request, slug: str) -> Response:
        """The figures of the dashboard and the situation report."""
        return Response(asdict(statistics(self.selection, group_names(self.campaign))))
