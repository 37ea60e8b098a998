"""Where the damage probably is, before anyone has looked. A forecast never sets a tag."""

from scoring.forecast.outlook import Chances, Outlook, Range
from scoring.forecast.predicting import forecast
from scoring.forecast.rounds import plan_rounds

__all__ = ["Chances", "Outlook", "Range", "forecast", "plan_rounds"]
