"""All that the tag depends on."""

from typing import NamedTuple

from scoring.p25.score import Vulnerability
from scoring.policy import Policy
from scoring.r_index import Sums, building_precise_r, building_r
from scoring.result import AftershockOutcome, DamageLevel, PreciseR, RIndex
from scoring.survey import Survey
from scoring.tagging.tables import DAMAGE_LEVELS, STRUCTURAL_LEVELS
from scoring.tally import Tally


class Evidence(NamedTuple):
    """The members are read from `tallies`, lowest storey first, never from `survey`."""

    survey: Survey
    tallies: list[Tally]
    r_index: RIndex | None = None
    precise_r: PreciseR | None = None
    vulnerability: Vulnerability | None = None
    aftershock: AftershockOutcome | None = None

    def with_sums(self, sums: list[Sums], policy: Policy) -> "Evidence":
        """With R and the precise R that these sums of its storeys give."""
        return self._replace(
            r_index=building_r(self.tallies, sums, policy),
            precise_r=building_precise_r(sums, policy),
        )

    @property
    def damage_level(self) -> DamageLevel | None:
        """The worst of R's, the precise R's and the structural hazard's; None if none is known."""
        levels = [each["damage_level"] for each in (self.r_index, self.precise_r) if each]
        if structural := self.survey.hazards.structural:
            levels.append(STRUCTURAL_LEVELS[structural])
        return max(levels, key=DAMAGE_LEVELS.index, default=None)

    @property
    def worse_precise_r(self) -> PreciseR | None:
        """The precise R, where its damage level is worse than R's."""
        r, precise = self.r_index, self.precise_r
        if r and precise and precise["damage_level"] != r["damage_level"]:
            return precise if precise["value"] < r["value"] else None
        return None

    def damage_reaches(self, level: DamageLevel) -> bool:
        return DAMAGE_LEVELS.index(self.damage_level or "slight") >= DAMAGE_LEVELS.index(level)
