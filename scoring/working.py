"""The working: every intermediate value, with its unit and where it comes from."""

from typing import Literal, NamedTuple

from typing_extensions import TypedDict

from scoring.text import N_

Method = Literal["damage", "r_index", "p25", "columns", "pushover", "seismic_index", "aftershock"]

METHOD_LABELS: dict[Method, str] = {
    "damage": N_("Damage classes"),
    "r_index": N_("Residual capacity, R"),
    "p25": N_("Vulnerability as built, P25"),
    "columns": N_("Column capacities"),
    "pushover": N_("Pushover"),
    "seismic_index": N_("Seismic index, Is"),
    "aftershock": N_("Aftershock check"),
}


class Step(TypedDict):
    symbol: str
    label: str
    value: float | str
    unit: str
    source: str
    ours: bool


class Group(TypedDict):
    """Steps that belong together. `member` is an index into that storey's `members`."""

    method: Method
    storey: int | None
    direction: Literal["x", "y"] | None
    member: int | None
    steps: list[Step]


class Quantity(NamedTuple):
    """A kind of step, declared once beside its equation and called with each value."""

    symbol: str
    label: str
    unit: str
    source: str
    ours: bool = False

    def __call__(self, value: float | str) -> Step:
        symbol, label, unit, source, ours = self
        return {
            "symbol": symbol,
            "label": label,
            "value": value,
            "unit": unit,
            "source": source,
            "ours": ours,
        }


def group(
    method: Method,
    steps: list[Step],
    *,
    storey: int | None = None,
    direction: Literal["x", "y"] | None = None,
    member: int | None = None,
) -> Group:
    return {
        "method": method,
        "storey": storey,
        "direction": direction,
        "member": member,
        "steps": steps,
    }
