"""The charts of R and of P25, against the limits of the policy that the result used."""

from django.utils.translation import gettext as _

from inspections.buildings.display.answers import place_name
from inspections.buildings.display.charts import Bar, BarChart, along, marks
from inspections.lib.numbers import score
from scoring import Policy
from scoring.p25.quantities import FINAL, SCORES
from scoring.result import BAND_LABELS, DAMAGE_LEVEL_LABELS, P25Score, P25Variant, PreciseR, RIndex
from scoring.rounding import under


def r_chart(r_index: RIndex, precise: PreciseR | None, policy: Policy) -> BarChart:
    """The top storey first, as the building stands; then the lowest precise R."""
    limits = marks(policy.r_moderate_from, policy.r_minor_from, policy.r_slight_from)
    lowest = (r_index["storey"], r_index["direction"])
    bars = [
        Bar(
            label=place_name(row["storey"], row["direction"]),
            width=along(row["value"]),
            value=score(row["value"]),
            note=_(DAMAGE_LEVEL_LABELS[row["damage_level"]]),
            style="governs" if (row["storey"], row["direction"]) == lowest else "",
            limits=limits,
        )
        for row in sorted(r_index["storeys"], key=lambda row: (-row["storey"], row["direction"]))
    ]
    if precise:
        place = place_name(precise["storey"], precise["direction"])
        bars.append(
            Bar(
                label=_("By strength: {place}").format(place=place),
                width=along(precise["value"]),
                value=score(precise["value"]),
                note=_(DAMAGE_LEVEL_LABELS[precise["damage_level"]]),
                style="governs" if under(precise["value"], r_index["value"]) else "",
                limits=limits,
            )
        )
    return BarChart(bars, [*marks(0), *limits])


def p25_chart(p25: P25Score, policy: Policy) -> BarChart:
    values = [p25["p1"], p25["p2"], p25["p3"], p25["p4"], p25["p5"], p25["p6"], p25["p7"]]
    bars = [
        Bar(f"{part.symbol} {_(part.label)}", along(value), score(value))
        for part, value in zip(SCORES, values, strict=True)
    ]
    return _ending_in(p25, _(FINAL.label), bars, policy)


def p25_bound_chart(bound: P25Variant, policy: Policy) -> BarChart:
    return _ending_in(bound, _("At most"), [], policy)


def _ending_in(p25: P25Variant, label: str, bars: list[Bar], policy: Policy) -> BarChart:
    """The limits of the bands apply to the final score alone."""
    limits = marks(policy.p25_detailed_study_from, policy.p25_low_risk_from)
    final = Bar(
        label=label,
        width=along(p25["value"]),
        value=score(p25["value"]),
        note=_(BAND_LABELS[p25["band"]]),
        style="governs",
        limits=limits,
    )
    return BarChart([*bars, final], [*marks(0), *limits, *marks(100)])
