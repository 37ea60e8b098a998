"""What an engineer adds for the detailed evaluation and the aftershock check."""

from typing import Literal, Self

from pydantic import Field, model_validator

from scoring.survey.fields import WITHOUT_NUL, Part, choice, number, refuse
from scoring.survey.limits import MAX_LABEL_LENGTH
from scoring.text import N_

ReductionTable = Literal["jbdpa_2001", "jbdpa_2015", "chiu_2019", "poegoeh_2012"]
HingeTable = Literal["chiu_2019", "ito_2015"]
Resultant = Literal["printed", "projected"]


class Site(Part):
    """The site's design spectrum."""

    sds_g: float | None = number(
        N_("Short-period acceleration, SDS"),
        N_("The design spectral acceleration at short periods."),
        0.01,
        10,
        "g",
    )
    sd1_g: float | None = number(
        N_("One-second acceleration, SD1"),
        N_("The design spectral acceleration at a period of one second."),
        0.01,
        10,
        "g",
    )


class SeismicIndex(Part):
    """The two corrections of the seismic index Is."""

    irregularity: float = number(
        N_("Irregularity index, SD"),
        N_("1 for a regular building, and less for an irregular one."),
        0.1,
        2,
        default=1,
    )
    age: float = number(
        N_("Age index, T"),
        N_("1 for a building in good repair, and less for one that has decayed."),
        0.1,
        1,
        default=1,
    )


class Aftershock(Part):
    """A request to check the damaged building against a ground motion."""

    record: str = Field(
        "wave_s",
        title=N_("Ground motion"),
        description=N_("wave_s, wave_l or the name of one of the campaign's records."),
        min_length=1,
        max_length=MAX_LABEL_LENGTH,
        pattern=WITHOUT_NUL,
    )
    scale: float | None = number(
        N_("Scale"), N_("A factor on the record. Give either this or a peak."), 0.001, 100
    )
    pga_g: float | None = number(
        N_("Peak ground acceleration"),
        N_("The record is scaled to this peak. Give either this or a scale."),
        0.001,
        10,
        "g",
    )
    period_s: float | None = number(
        N_("Period"), N_("If left out, it is estimated from the height."), 0.02, 20, "s"
    )
    yield_coefficient: float | None = number(
        N_("Yield coefficient"),
        N_("Lateral strength divided by weight. If left out, it is derived or assumed."),
        0.001,
        20,
    )
    ultimate_ductility: float | None = number(
        N_("Ultimate ductility"), N_("If left out, it follows from the failure mode."), 1.1, 20
    )

    @model_validator(mode="after")
    def _has_one_strength(self) -> Self:
        if self.scale is None and self.pga_g is None:
            refuse(("scale",), N_("Say how strong the aftershock is: give scale or pga_g."))
        if self.scale is not None and self.pga_g is not None:
            refuse(("pga_g",), N_("Give either scale or pga_g, not both."))
        return self


class Options(Part):
    """Which published tables to use. In a campaign, the campaign's settings rule."""

    reduction_table: ReductionTable = choice(
        N_("Reduction factors"),
        N_("How much capacity a member keeps in each damage class."),
        {
            "jbdpa_2001": N_("Japanese guideline, 2001"),
            "jbdpa_2015": N_("Japanese guideline, 2015"),
            "chiu_2019": N_("Chiu and others, 2019"),
            "poegoeh_2012": N_("Poegoeh and others, 2012"),
        },
        default="jbdpa_2001",
    )
    hinge_table: HingeTable = choice(
        N_("Hinge factors"),
        N_("How damage changes a column's curve in the pushover."),
        {"chiu_2019": N_("Chiu and others, 2019"), "ito_2015": N_("Ito and others, 2015")},
        default="chiu_2019",
    )
    p25_resultant: Resultant = choice(
        N_("P25 resultant"),
        N_("How P25 combines the two directions. The projected form gives a lower score."),
        {"printed": N_("As printed in the paper"), "projected": N_("Projected")},
        default="printed",
    )
