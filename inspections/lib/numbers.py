"""Numbers as text, with a decimal point in every language, as in the findings and the papers."""

import math

from django.utils.translation import gettext as _

from scoring.rounding import shown_down

LARGEST_MARGIN_SHOWN = 100


def figure(value: float | None, digits: int = 4) -> str:
    """A number to so many significant digits, with no exponent and no trailing zeros."""
    if value is None:
        return "–"
    if abs(value) < 1e-9:
        return "0"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def score(value: float | None, decimals: int = 1) -> str:
    """A score as text, rounded down so that one just under a limit never seems to reach it."""
    return "–" if value is None else figure(shown_down(value, decimals), 12)


def per_cent(number: str) -> str:
    """Add the per cent sign, which Turkish puts first."""
    return _("{number} %").format(number=number)


def margin(value: float) -> str:
    """A margin as text, rounded down so that 0.996 is never shown as 1."""
    if value > LARGEST_MARGIN_SHOWN:
        return f"> {LARGEST_MARGIN_SHOWN}"
    return f"{shown_down(value, 2):.2f}"
