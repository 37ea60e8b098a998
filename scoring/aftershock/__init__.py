"""The aftershock check of a surveyed building (Maeda and Kang 2009, section 4).

The names load on first use, so that `assess` can read `messages` without the simulation.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from scoring.aftershock.messages import SOURCE_LABELS, NotScored

if TYPE_CHECKING:
    from scoring.aftershock.building import BuildingOscillator, building_oscillator
    from scoring.aftershock.check import check_aftershock
    from scoring.aftershock.plot import aftershock_plot

__all__ = [
    "SOURCE_LABELS",
    "BuildingOscillator",
    "NotScored",
    "aftershock_plot",
    "building_oscillator",
    "check_aftershock",
]

_MODULES = {
    "BuildingOscillator": "building",
    "building_oscillator": "building",
    "check_aftershock": "check",
    "aftershock_plot": "plot",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
