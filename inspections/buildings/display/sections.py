"""Column types, each with its section drawn to scale."""

from dataclasses import dataclass, field

from inspections.buildings.display.answers import Answer, given, place_name
from inspections.buildings.display.members import member_name
from scoring import Survey
from scoring.detailed.results import ColumnResult
from scoring.survey import Reinforcement


@dataclass(frozen=True)
class Drawing:
    """In mm, about the section's centre."""

    view_box: str
    concrete: str
    ties: str
    tie_width: str
    bars: list[tuple[str, str]]
    bar_radius: str


@dataclass(frozen=True)
class ColumnType:
    column: ColumnResult
    drawing: Drawing
    facts: list[Answer]
    uses: list[str] = field(default_factory=list)


def column_types(survey: Survey, columns: list[ColumnResult]) -> list[ColumnType]:
    """Group the rows of one section, height and load, since their capacities are the same."""
    types: dict[tuple[object, ...], ColumnType] = {}
    for column in columns:
        key = (column["size_x_mm"], column["size_y_mm"], *column["reinforcement"].items())
        if key not in types:
            facts = list(given(Reinforcement.model_validate(column["reinforcement"])))
            types[key] = ColumnType(column, section_drawing(column), facts)
        name = member_name(survey, column["storey"], column["member"])
        types[key].uses.append(f"{place_name(column['storey'])}: {column['count']} × {name}")
    return list(types.values())


def section_drawing(column: ColumnResult) -> Drawing:
    steel = column["reinforcement"]
    tie, bar = steel["tie_diameter_mm"], steel["bar_diameter_mm"]
    half_x, half_y = column["size_x_mm"] / 2, column["size_y_mm"] / 2
    tie_x, tie_y = (half - steel["cover_mm"] - tie / 2 for half in (half_x, half_y))
    beside = (tie + bar) / 2
    bar_x, bar_y = tie_x - beside, tie_y - beside

    bars = [(x, y) for x in _spread(steel["bars_along_x"], bar_x) for y in (-bar_y, bar_y)]
    bars += [(x, y) for y in _spread(steel["bars_along_y"], bar_y)[1:-1] for x in (-bar_x, bar_x)]
    ties = [_outline(tie_x, tie_y)]
    for y in _spread(steel["tie_legs_x"], bar_y)[1:-1]:
        ties.append(f"M{-tie_x:.1f} {y + beside:.1f}H{tie_x:.1f}")
    for x in _spread(steel["tie_legs_y"], bar_x)[1:-1]:
        ties.append(f"M{x + beside:.1f} {-tie_y:.1f}V{tie_y:.1f}")
    reach = 1.03 * max(half_x, half_y)
    return Drawing(
        view_box=f"{-reach:.1f} {-reach:.1f} {2 * reach:.1f} {2 * reach:.1f}",
        concrete=_outline(half_x, half_y),
        ties="".join(ties),
        tie_width=f"{tie:.1f}",
        bars=[(f"{x:.1f}", f"{y:.1f}") for x, y in bars],
        bar_radius=f"{bar / 2:.1f}",
    )


def _spread(count: float, half_mm: float) -> list[float]:
    return [half_mm * (2 * index / max(count - 1, 1) - 1) for index in range(int(count))]


def _outline(half_x: float, half_y: float) -> str:
    return f"M{-half_x:.1f} {-half_y:.1f}H{half_x:.1f}V{half_y:.1f}H{-half_x:.1f}Z"
