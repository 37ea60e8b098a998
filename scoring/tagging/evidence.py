"""All that the tag depends on."""

from typing import NamedTuple

from scoring.result import AftershockOutcome, DamageLevel, P25Score, RIndex
from scoring.survey import Survey
from scoring.tagging.tables import DAMAGE_LEVELS, STRUCTURAL_LEVELS
from scoring.tally import Tally


class Evidence(NamedTuple):
    """The members are read from `tallies`, lowest storey first, never from `survey`."""

    survey: Survey
    tallies: list[Tally]
    r_index: RIndex | None
    p25: P25Score | None
    aftershock: AftershockOutcome | None

    @property
    def damage_level(self) -> DamageLevel | None:
        """The worse of R's level and the structural hazard's; None where neither is known."""
        structural = self.survey.hazards.structural
        seen = STRUCTURAL_LEVELS[structural] if structural else None
        if self.r_index is None:
            return seen
        return max(self.r_index["damage_level"], seen or "slight", key=DAMAGE_LEVELS.index)

    def damage_reaches(self, level: DamageLevel) -> bool:
        return DAMAGE_LEVELS.index(self.damage_level or "slight") >= DAMAGE_LEVELS.index(level)
