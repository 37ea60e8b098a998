"""η: the share of its seismic capacity that a damaged member keeps."""

from scoring.survey import DAMAGE_CLASSES, DamageClass, FailureMode, Kind, ReductionTable

Factors = dict[DamageClass, float]


def _factors(two: float, three: float, four: float, *, one: float = 0.95) -> Factors:
    return dict(zip(DAMAGE_CLASSES, (1.0, one, two, three, four, 0.0), strict=True))


def _modes(flexure: Factors, flexure_shear: Factors, shear: Factors) -> dict[FailureMode, Factors]:
    return {"flexure": flexure, "flexure_shear": flexure_shear, "shear": shear}


_BRITTLE = _factors(0.6, 0.3, 0.0)
_MIXED = _factors(0.7, 0.4, 0.1)
_DUCTILE_2001 = _factors(0.75, 0.5, 0.1)
_DUCTILE_2015 = _factors(0.75, 0.5, 0.2)
_WALL_2015 = _modes(_MIXED, _BRITTLE, _BRITTLE)
_BEAM_2015 = _modes(_DUCTILE_2015, _MIXED, _MIXED)

# A cell that a source lacks takes its brittle neighbour: that choice is ours.
REDUCTION_TABLES: dict[ReductionTable, dict[Kind, dict[FailureMode, Factors]]] = {
    "jbdpa_2001": {
        "column": _modes(_DUCTILE_2001, _BRITTLE, _BRITTLE),
        "wall": _modes(_BRITTLE, _BRITTLE, _BRITTLE),
        "beam": _modes(_DUCTILE_2001, _BRITTLE, _BRITTLE),
    },
    "jbdpa_2015": {
        "column": _modes(_DUCTILE_2015, _MIXED, _BRITTLE),
        "wall": _WALL_2015,
        "beam": _BEAM_2015,
    },
    "chiu_2019": {
        "column": _modes(_DUCTILE_2001, _MIXED, _BRITTLE),
        "wall": _WALL_2015,
        "beam": _BEAM_2015,
    },
    "poegoeh_2012": {
        "column": _modes(
            _factors(0.7, 0.5, 0.1, one=0.9),
            _factors(0.6, 0.3, 0.1, one=0.9),
            _factors(0.6, 0.3, 0.0, one=0.9),
        ),
        "wall": _WALL_2015,
        "beam": _BEAM_2015,
    },
}

_COLUMN_SOURCES: dict[ReductionTable, str] = {
    "jbdpa_2001": "Maeda Table 2",
    "jbdpa_2015": "Chiu Table 2",
    "chiu_2019": "Chiu Table 13",
    "poegoeh_2012": "Chiu Table 4",
}


def reduction_factor(
    table: ReductionTable, kind: Kind, mode: FailureMode, damage: DamageClass | None
) -> float:
    """η of a column, wall or beam; 1 for one that was not rated."""
    return 1.0 if damage is None else REDUCTION_TABLES[table][kind][mode][damage]


def reduction_source(table: ReductionTable, kind: Kind) -> str:
    return _COLUMN_SOURCES[table if kind == "column" or table == "jbdpa_2001" else "jbdpa_2015"]
