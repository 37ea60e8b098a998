from typing import Any

from django import template

from inspections.core.filters import NONE, Selection
from inspections.counts.selectors.statistics import Names
from inspections.forecast.display import check_chart, history_chart, shown
from inspections.forecast.selectors import named_districts, stored_forecast

MOST_DISTRICTS = 10

register = template.Library()


@register.simple_tag
def forecast_for(selection: Selection, names: Names) -> dict[str, Any] | None:
    """The forecast of the campaign or of one district. Other filters have none."""
    if selection.chosen.keys() - {"district"}:
        return None
    forecast = stored_forecast(selection.campaign)
    districts = named_districts(forecast, names)
    if chosen := selection.chosen.get("district"):
        figures = next((each for each in districts if str(each["id"] or NONE) == chosen), None)
        return figures and {"made_at": forecast.made_at, "figures": shown(figures)}
    if not districts:
        return None
    return {
        "made_at": forecast.made_at,
        "figures": shown(forecast.figures),
        "districts": list(map(shown, districts[:MOST_DISTRICTS])) if len(districts) > 1 else [],
        "others": len(districts[MOST_DISTRICTS:]),
        "history": history_chart(forecast.history),
        "checks": check_chart(forecast.checks),
    }
