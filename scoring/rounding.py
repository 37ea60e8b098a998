"""Comparing with thresholds, and rounding for people, without floating-point surprises."""

import math

DECIMALS = 9
_CLEARLY_APART = 1e-8  # further apart than this, rounding cannot change the order


def under(value: float, limit: float) -> bool:
    """`value < limit` after rounding both to 9 decimals, so that R = 95 is never 94.999…"""
    if abs(value - limit) > _CLEARLY_APART:
        return value < limit
    return round(value, DECIMALS) < round(limit, DECIMALS)


def over(value: float, limit: float) -> bool:
    return under(limit, value)


def shown(value: float, decimals: int = 0) -> float:
    """The nearest number to print; a whole one has no decimal point."""
    scale: int = 10**decimals
    return _plain(math.floor(value * scale + 0.5 + 1e-7) / scale)


def shown_down(value: float, decimals: int = 0) -> float:
    """Round down for display: 94.97, under a limit, must not be printed as 95."""
    scale: int = 10**decimals
    return _plain(math.floor(value * scale + 1e-7) / scale)


def shown_up(value: float, decimals: int = 0) -> float:
    """Round up for display: 10.02, over a limit, must not be printed as 10."""
    return -shown_down(-value, decimals)


def _plain(value: float) -> float:
    return int(value) if value.is_integer() else value
