from datetime import date, datetime
from typing import Any, Literal

from drf_spectacular.utils import extend_schema
from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.filters import Selection
from inspections.counts.selectors.counts import count_of
from inspections.dashboard.api import ViewSerializer
from inspections.forecast.chances import map_cells
from inspections.forecast.refreshing import is_current, refresh
from inspections.forecast.selectors import forecast_json
from inspections.web.api.base import CampaignView

# So few buildings are forecast in about a second, and need not wait for a worker.
MOST_COMPUTED_AT_ONCE = 5000


class ForecastRange(BaseModel):
    """Nine times in ten, the truth should lie from `low` to `high`."""

    low: int
    expected: int
    high: int


class ForecastTotals(BaseModel):
    red: ForecastRange
    yellow: ForecastRange
    green: ForecastRange


class ForecastAmounts(BaseModel):
    """In red buildings, and in yellow. Null where too few buildings have a figure."""

    red: ForecastRange
    yellow: ForecastRange
    averaged: int = Field(description="Buildings with no figure, given the mean of their use.")


class DaysLeft(BaseModel):
    """At the latest day's pace, and at the best and worst of the last three days of work."""

    low: int
    expected: int
    high: int
    visits_a_day: int


class ForecastFigures(BaseModel):
    totals: ForecastTotals | None = Field(description="Tagged and untagged buildings together.")
    buildings: int = 0
    tagged: dict[str, int] = {}
    unvisited: int = 0
    dwellings: ForecastAmounts | None = None
    occupants: ForecastAmounts | None = None
    days_left: DaysLeft | None = None


class DistrictForecast(ForecastFigures):
    id: int | None
    name: str


class ForecastShakeMap(BaseModel):
    name: str
    magnitude: float | None
    time: str
    measure: Literal["PGA", "PSA03"]


class ForecastPoint(ForecastRange):
    """The total of reds, as it was forecast when so many buildings were tagged."""

    day: date
    tagged: int


class ForecastCheck(BaseModel):
    """The dispatched buildings tagged that day, and their reds as forecast before and as found."""

    day: date
    buildings: int
    expected: int
    found: int


class ForecastAnswer(ForecastFigures):
    districts: list[DistrictForecast]
    made_at: datetime | None
    is_current: bool = Field(description="If not, a worker will soon bring it up to date.")
    shakemap: ForecastShakeMap | None
    without_shaking: int = Field(0, description="Buildings that the ShakeMap does not cover.")
    dispatched: int = Field(0, description="Tagged buildings that count as a sample.")
    demolished: int = Field(0, description="Demolished with no tag, and so in no total.")
    features: list[str] = Field([], description="What it learns from, besides place and shaking.")
    history: list[ForecastPoint]
    checks: list[ForecastCheck]


class ChanceCell(BaseModel):
    bounds: list[float]
    buildings: int
    chance: float


class ChanceMap(BaseModel):
    cells: list[ChanceCell]


class ForecastView(CampaignView):
    @extend_schema(responses={200: ForecastAnswer, 202: ForecastAnswer})
    def get(self, request: Request, slug: str) -> Response:
        """The totals to expect once every building is tagged. 202: the first is being made."""
        campaign = self.campaign
        current = is_current(campaign)
        if not current and count_of(Selection(campaign)) <= MOST_COMPUTED_AT_ONCE:
            refresh(campaign)
            current = True
        answer: dict[str, Any] = forecast_json(campaign, is_current=current)
        return Response(answer, status=200 if answer["totals"] else 202)


class ChanceMapView(CampaignView):
    @extend_schema(parameters=[ViewSerializer], responses=ChanceMap)
    def get(self, request: Request, slug: str) -> Response:
        """The untagged buildings in the cells of a grid, with their mean chance of red."""
        view = ViewSerializer(data=request.query_params)
        view.is_valid(raise_exception=True)
        box, zoom = view.validated_data["bbox"], view.validated_data["zoom"]
        return Response({"cells": map_cells(self.campaign, box, zoom)})
