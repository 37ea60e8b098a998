"""The stored forecast, as the API and the pages give it."""

from typing import Any

from inspections.core.filters import NONE
from inspections.core.privacy import private_in
from inspections.counts.selectors.statistics import Names, group_names
from inspections.models.campaigns import Campaign
from inspections.models.forecasts import Forecast


def stored_forecast(campaign: Campaign) -> Forecast:
    """Unsaved and empty, if there is none yet."""
    forecast = Forecast.objects.filter(campaign=campaign).first() or Forecast(campaign=campaign)
    # It may have learnt from a column that has been made private since.
    if forecast.figures and (private := private_in(campaign)):
        learnt = forecast.figures.get("features", [])
        forecast.figures["features"] = [name for name in learnt if name not in private]
    return forecast


def named_districts(forecast: Forecast, names: Names) -> list[dict[str, Any]]:
    """Those with the most red expected come first."""
    name_of = names["district"]
    named = (
        each | {"name": name_of.get(str(each["id"]), name_of[NONE])}
        for each in (forecast.figures or {}).get("districts", [])
    )
    return sorted(named, key=lambda each: (-each["totals"]["red"]["expected"], each["name"]))


def forecast_json(campaign: Campaign, *, is_current: bool) -> dict[str, Any]:
    forecast = stored_forecast(campaign)
    return (forecast.figures or {"totals": None, "shakemap": None}) | {
        "districts": named_districts(forecast, group_names(campaign)),
        "made_at": forecast.made_at and forecast.made_at.isoformat(),
        "is_current": is_current,
        "history": forecast.history,
        "checks": forecast.checks,
    }
