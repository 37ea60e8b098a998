"""A margin as pages and maps show it."""

from scoring.rounding import shown_down

LARGEST_MARGIN_SHOWN = 100


def margin(value: float) -> str:
    """Rounded down, so that 0.996 is never shown as 1."""
    if value > LARGEST_MARGIN_SHOWN:
        return f"> {LARGEST_MARGIN_SHOWN}"
    return f"{shown_down(value, 2):.2f}"
