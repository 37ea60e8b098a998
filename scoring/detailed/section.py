"""Why a column section cannot exist. Only the impossible is refused; the unusual gets a warning."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from scoring.detailed.flexure import squash_load_n, steel_area_mm2
from scoring.rounding import over, shown
from scoring.text import N_

SECTION_FAULTS = {
    "ties_overlap": N_(
        "Ties of {diameter_mm} mm cannot be {spacing_mm} mm apart. Give the spacing in millimetres."
    ),
    "cover_leaves_no_core": N_(
        "A cover of {cover_mm} mm leaves no core in a side of {side_mm} mm."
    ),
    "bars_do_not_fit": N_(
        "{count} bars of {diameter_mm} mm do not fit in the {room_mm} mm inside the ties."
    ),
    "tie_legs_do_not_fit": N_(
        "{count} tie legs of {diameter_mm} mm do not fit in the {room_mm} mm inside the cover."
    ),
    "above_squash_load": N_(
        "A load of {load_kn} kN would crush this section, whose squash load is {limit_kn} kN."
    ),
    "tension_beyond_bars": N_(
        "A tension of {load_kn} kN is more than the {limit_kn} kN that the bars can carry."
    ),
}


class SectionFault(NamedTuple):
    """The field of `reinforcement` to correct, a key of SECTION_FAULTS, and its placeholders."""

    field: str
    code: str
    params: dict[str, float]


def section_fault(
    size_x_mm: float | None, size_y_mm: float | None, reinforcement: Mapping[str, float | None]
) -> SectionFault | None:
    """The first reason why this section cannot exist. A check that lacks a value is left out."""
    given = {**reinforcement, "size_x_mm": size_x_mm, "size_y_mm": size_y_mm}
    known = {name: value for name, value in given.items() if value is not None}
    return next(_fit_faults(known), None) or _load_fault(known)


def _fault(field: str, code: str, **params: float) -> SectionFault:
    return SectionFault(field, code, {name: shown(value, 1) for name, value in params.items()})


def _fit_faults(known: Mapping[str, float]) -> Iterator[SectionFault]:
    # A thickness that is not given takes no room: what does not fit then can never fit.
    cover_mm = known.get("cover_mm", 0.0)
    tie_mm = known.get("tie_diameter_mm", 0.0)
    bar_mm = known.get("bar_diameter_mm", 0.0)
    spacing_mm = known.get("tie_spacing_mm", tie_mm)
    if spacing_mm < tie_mm:
        yield _fault("tie_spacing_mm", "ties_overlap", diameter_mm=tie_mm, spacing_mm=spacing_mm)
    for along, across in ("xy", "yx"):
        side_mm = known.get(f"size_{along}_mm")
        if side_mm is None:
            continue
        room_mm = side_mm - 2 * (cover_mm + tie_mm)
        if room_mm <= 0 and cover_mm > 0:
            yield _fault("cover_mm", "cover_leaves_no_core", cover_mm=cover_mm, side_mm=side_mm)
        rows = (
            (f"bars_along_{along}", "bars_do_not_fit", bar_mm, room_mm),
            # Legs parallel to one side stand in a row along the other.
            (f"tie_legs_{across}", "tie_legs_do_not_fit", tie_mm, side_mm - 2 * cover_mm),
        )
        for field, code, diameter_mm, row_mm in rows:
            count = known.get(field)
            if count and diameter_mm and over(count * diameter_mm, row_mm):
                yield _fault(field, code, count=count, diameter_mm=diameter_mm, room_mm=row_mm)


def _load_fault(known: Mapping[str, float]) -> SectionFault | None:
    if not known.keys() >= {
        "axial_load_kn", "bars_along_x", "bars_along_y", "bar_diameter_mm", "bar_yield_mpa",
    }:  # fmt: skip
        return None
    load_kn, yield_mpa = known["axial_load_kn"], known["bar_yield_mpa"]
    bars = known["bars_along_x"], known["bars_along_y"]
    steel_mm2 = steel_area_mm2(*bars, known["bar_diameter_mm"])
    tension_kn = steel_mm2 * yield_mpa / 1000
    if -load_kn > tension_kn:
        return _fault("axial_load_kn", "tension_beyond_bars", load_kn=-load_kn, limit_kn=tension_kn)
    if known.keys() >= {"size_x_mm", "size_y_mm", "concrete_mpa"}:
        gross_mm2 = known["size_x_mm"] * known["size_y_mm"]
        squash_kn = squash_load_n(gross_mm2, steel_mm2, known["concrete_mpa"], yield_mpa) / 1000
        if load_kn > squash_kn:
            return _fault("axial_load_kn", "above_squash_load", load_kn=load_kn, limit_kn=squash_kn)
    return None
