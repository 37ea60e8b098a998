"""What the detailed evaluation adds to a result: plain JSON data.

Everywhere, `storey` is a level and `member` an index into that storey's `members`.
"""

from typing_extensions import TypedDict

from scoring.findings import Finding
from scoring.survey import DamageClass, FailureMode, HingeTable, Kind
from scoring.survey.member import Axis, Direction


class ColumnCapacity(TypedDict):
    """One column under load in one direction. The drifts are shares of the clear height."""

    failure_mode: FailureMode
    flexural_shear_kn: float
    shear_strength_kn: float
    strength_kn: float
    shear_drift: float
    axial_drift: float
    moment_kn_m: float
    concrete_shear_kn: float
    tie_shear_kn: float
    stiffness_kn_mm: float


class ColumnResult(TypedDict):
    """A row of columns whose section is fully given."""

    storey: int
    member: int
    label: str | None
    count: int
    direction: Direction
    damage: DamageClass | None
    size_x_mm: float
    size_y_mm: float
    reinforcement: dict[str, float]
    x: ColumnCapacity
    y: ColumnCapacity


class HingeCorners(TypedDict):
    """The curve (0, 0), (yield, strength), (plateau end, strength), (collapse, 0) of one member."""

    strength_kn: float
    yield_mm: float
    plateau_end_mm: float
    collapse_mm: float


class HingeResult(TypedDict):
    """Chiu's `factors` are energy, strength, stiffness; Ito's strength, deformation, damping."""

    storey: int
    member: int
    label: str | None
    kind: Kind
    count: int
    failure_mode: FailureMode
    damage: DamageClass | None
    factors: dict[str, float]
    before: HingeCorners
    after: HingeCorners


class StoreyState(TypedDict):
    """A storey's own strength, and its shear and drift at the building's ultimate point."""

    storey: int
    strength_kn: float
    shear_kn: float
    drift_mm: float


class PushoverState(TypedDict):
    """The ultimate point, with the curves through it.

    `curve` holds [roof displacement in mm, base shear in kN], and `spectrum` [Sd in mm, Sa in g].
    A building with no strength left has zeros, and no period or damping.
    """

    strength_kn: float
    ap_g: float
    roof_mm: float
    sd_mm: float
    sa_g: float
    period_s: float | None
    damping: float | None
    critical_storey: int
    storeys: list[StoreyState]
    curve: list[list[float]]
    spectrum: list[list[float]]


class PushoverDirection(TypedDict):
    """The residual ratio is Ap after the damage over Ap before it."""

    before: PushoverState
    after: PushoverState
    residual_ratio: float
    hinges: list[HingeResult]


class Pushover(TypedDict):
    """Both directions against the demand AT. `retrofit_reasons` is empty unless `retrofit`."""

    x: PushoverDirection
    y: PushoverDirection
    at_g: float
    retrofit: bool
    retrofit_reasons: list[Finding]
    hinge_table: HingeTable
    assumptions: list[Finding]


class DuctilityGroup(TypedDict):
    """A storey's members of one ductility index F: their ΣC, and their Σ(η·C)."""

    ductility_index: float
    strength_index: float
    damaged_strength_index: float


class StoreyIndex(TypedDict):
    """Is, dIs and their ratio in per cent. `weight_kn` is all that the storey carries."""

    storey: int
    direction: Axis
    weight_kn: float
    strength_index: float
    groups: list[DuctilityGroup]
    before: float
    after: float
    r_precise: float


class SeismicIndexResult(TypedDict):
    """The lowest of each value, and where the precise R is lowest.

    `ground_strength_index` is the ground storey's ΣC in its weaker direction, if both are known.
    """

    before: float
    after: float
    r_precise: float
    storey: int
    direction: Axis
    ground_strength_index: float | None
    storeys: list[StoreyIndex]
    assumptions: list[Finding]
