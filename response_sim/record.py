"""A ground-motion record, and what can be wrong with the file that holds it."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

G_M_S2 = 9.80665

Params = dict[str, str | int | float]
Option = Literal["units", "dt_s"]


def N_(template: str) -> str:
    """Mark a sentence for translation, which happens where it is shown."""
    return template


@dataclass(frozen=True)
class RecordWarning:
    """A doubt about a record that was read all the same."""

    code: str
    template: str
    params: Params = field(default_factory=dict)

    def __str__(self) -> str:
        return self.template.format(**self.params)


class RecordError(ValueError):
    """A refused file. `code` is stable; `template` and `params` are there for translation."""

    def __init__(self, code: str, template: str, params: Params | None = None) -> None:
        super().__init__(code, template, params)
        self.code = code
        self.template = template
        self.params = params or {}

    def __str__(self) -> str:
        return self.template.format(**self.params)


class OptionsNeeded(RecordError):
    """The file leaves out its units, its time step or both. `needed` names the arguments."""

    def __init__(self, needed: tuple[Option, ...]) -> None:
        if "dt_s" not in needed:
            code = "units_needed"
            template = N_("The file does not state its units. Give them, such as g or cm/s2.")
        elif "units" not in needed:
            code = "dt_needed"
            template = N_("The file does not state its time step. Give it in seconds.")
        else:
            code = "units_and_dt_needed"
            template = N_(
                "The file states neither its units nor its time step. "
                "Give the units, such as g or cm/s2, and the time step in seconds."
            )
        super().__init__(code, template)
        self.needed = needed
        self.args = (needed,)  # what pickle passes back to __init__


@dataclass(frozen=True, eq=False)
class Channel:
    """Ground acceleration in one direction, at a constant time step."""

    name: str
    vertical: bool
    dt_s: float
    acceleration_m_s2: NDArray[np.float64]

    @property
    def points(self) -> int:
        return len(self.acceleration_m_s2)

    @property
    def pga_m_s2(self) -> float:
        return float(np.abs(self.acceleration_m_s2).max())


@dataclass(frozen=True, eq=False)
class Record:
    """The channels of one file, in the file's order."""

    format: str
    channels: tuple[Channel, ...]
    description: str = ""
    warnings: tuple[RecordWarning, ...] = ()

    @property
    def horizontal(self) -> tuple[Channel, ...]:
        """The channels that are not vertical: none, if the file holds only a vertical."""
        return tuple(channel for channel in self.channels if not channel.vertical)
