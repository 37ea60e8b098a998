"""A result: plain JSON data. A method that was not scored is None."""

from typing import Literal, NotRequired

from pydantic import ConfigDict, with_config
from typing_extensions import TypedDict

from scoring.detailed.results import ColumnResult, Pushover, SeismicIndexResult
from scoring.findings import Finding, Missing, Reason
from scoring.survey import (
    Access,
    Axis,
    DamageClass,
    HingeTable,
    ReductionTable,
    Resultant,
)
from scoring.tags import Tag
from scoring.text import N_
from scoring.working import Group

DamageLevel = Literal["slight", "minor", "moderate", "severe", "collapse"]
Band = Literal["high_risk", "detailed_study", "low_risk"]
AftershockStatus = Literal["not_requested", "not_scored", "not_run", "pending", "failed", "done"]

DAMAGE_LEVEL_LABELS: dict[DamageLevel, str] = {
    "slight": N_("Slight"),
    "minor": N_("Minor"),
    "moderate": N_("Moderate"),
    "severe": N_("Severe"),
    "collapse": N_("Collapse"),
}
BAND_LABELS: dict[Band, str] = {
    "high_risk": N_("High risk"),
    "detailed_study": N_("Needs a detailed study"),
    "low_risk": N_("Low risk"),
}


class PolicyUsed(TypedDict):
    name: str
    version: int


class OptionsUsed(TypedDict):
    reduction_table: ReductionTable
    hinge_table: HingeTable
    p25_resultant: Resultant


class StoreyR(TypedDict):
    """R of one storey in one direction; an upper bound where under half are rated."""

    storey: int
    direction: Axis
    value: float
    coverage: float
    damage_level: DamageLevel
    upper_bound: bool


class RIndex(TypedDict):
    """The lowest R, in per cent, and where it is."""

    value: float
    storey: int
    direction: Axis
    coverage: float
    damage_level: DamageLevel
    upper_bound: bool
    storeys: list[StoreyR]


class PreciseR(TypedDict):
    """The lowest R with each member weighed by its strength, in per cent, and where it is."""

    value: float
    storey: int
    direction: Axis
    damage_level: DamageLevel


class P25Variant(TypedDict):
    value: float
    band: Band


class P25Score(TypedDict):
    value: float
    band: Band
    p1: float
    p2: float
    p3: float
    p4: float
    p5: float
    p6: float
    p7: float
    alpha: float
    beta: float
    factors: list[float]
    resultants: dict[Resultant, P25Variant]


class DerivedMember(TypedDict):
    """A row with cracks or signs. `member` is its index in that storey's `members`."""

    storey: int
    member: int
    entered: DamageClass | None
    derived: DamageClass
    damage: DamageClass
    residual_drift: float | None


@with_config(ConfigDict(extra="allow"))
class AftershockOutcome(TypedDict):
    """`assumed` names the oscillator's values that were neither entered nor derived."""

    margin: float
    undamaged_margin: float
    r_dyn: float
    assumed: list[str]


AftershockState = AftershockOutcome | Literal["pending", "failed"] | None


class Result(TypedDict):
    """Results stored under version 1 of the policy lack `precise_r` and `p25_bound`."""

    tag: Tag | None
    reasons: list[Reason]
    warnings: list[Finding]
    missing: list[Missing]
    advice: list[Finding]
    policy: PolicyUsed
    options: OptionsUsed
    access: Access
    damage_level: DamageLevel | None
    members: list[DerivedMember]
    r_index: RIndex | None
    precise_r: NotRequired[PreciseR | None]
    p25: P25Score | None
    p25_bound: NotRequired[P25Variant | None]
    columns: list[ColumnResult]
    pushover: Pushover | None
    seismic_index: SeismicIndexResult | None
    aftershock: AftershockOutcome | None
    aftershock_status: AftershockStatus
    working: list[Group]
