"""The worst finding wins, and green must be earned."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from scoring.findings import Missing, Reason, missing, reason, register
from scoring.policy import Policy
from scoring.rounding import DECIMALS, over, shown, shown_down, shown_up, under
from scoring.survey import AXES
from scoring.survey.fields import title_of
from scoring.survey.hazards import REQUIRED_HAZARDS, Hazards
from scoring.tagging.evidence import Evidence
from scoring.tagging.reasons import find_reasons
from scoring.tagging.tables import FULL_ACCESS_SHARE, MIN_LISTED_MEMBERS
from scoring.tags import Tag
from scoring.tally import Tally, tally_cells
from scoring.text import N_

register(
    {
        "green_needs_access": N_(
            "A green tag needs access to the building, at least from outside."
        ),
        "green_needs_hazards": N_("A green tag needs an answer for: {items}."),
        "green_needs_coverage": N_(
            "With class II damage, a green tag needs {limit_percent} % of the columns and walls "
            "rated. The lowest share is {percent} %."
        ),
        "green_needs_rating": N_(
            "On storey {storey}, rate {count} more of the columns and walls along {direction}."
        ),
        "green_needs_members": N_(
            "With class II damage, a green tag needs at least {limit} columns and walls listed on "
            "storey {storey}. List them all, the sound and the unseen too."
        ),
        "green_needs_full_access": N_(
            "On storey {storey}, {percent} % of the columns and walls are in class II. A green tag "
            "then needs a look inside: get full access."
        ),
    }
)


class Verdict(NamedTuple):
    """`withheld` is what green still needs; it is empty unless the tag is None."""

    tag: Tag | None
    reasons: list[Reason]
    withheld: list[Missing]


def decide(evidence: Evidence, policy: Policy) -> Verdict:
    if reasons := find_reasons(evidence, policy):
        return Verdict(reasons[0]["tag"], reasons, [])
    if withheld := list(green_needs(evidence, policy)):
        return Verdict(None, [], withheld)
    return Verdict("green", [reason("no_restricting_finding", "green")], [])


def unanswered_hazards(hazards: Hazards) -> list[str]:
    return [name for name in REQUIRED_HAZARDS if getattr(hazards, name) is None]


def green_needs(evidence: Evidence, policy: Policy) -> Iterator[Missing]:
    if evidence.survey.access == "none":
        yield missing("green_needs_access", ["access"])
    if names := unanswered_hazards(evidence.survey.hazards):
        paths = [f"hazards.{name}" for name in names]
        titles = [title_of(Hazards, name) for name in names]
        yield missing("green_needs_hazards", paths, items=titles)
    if cracked := [storey for storey in evidence.tallies if storey.reaches("II")]:
        ground = [each for each in evidence.tallies if each.level == 1] or [tally_cells(1, {})]
        storeys = {storey.level: storey for storey in (*ground, *cracked)}
        yield from _members_needed([storeys[level] for level in sorted(storeys)], policy)
        if evidence.survey.access != "full":
            yield from _access_needed(cracked)


def _members_needed(storeys: list[Tally], policy: Policy) -> Iterator[Missing]:
    for storey in storeys:
        if storey.listed < MIN_LISTED_MEMBERS:
            yield missing(
                "green_needs_members", ["storeys"], storey=storey.level, limit=MIN_LISTED_MEMBERS
            )
    needed = policy.green_coverage
    short = [
        (storey.level, axis, counts)
        for storey in storeys
        if storey.rated < storey.listed
        for axis in AXES
        if (counts := storey.counts(axis=axis)).listed
        and under(counts.rated / counts.listed, needed)
    ]
    if short:
        lowest = min(counts.rated / counts.listed for _, _, counts in short)
        yield missing(
            "green_needs_coverage",
            ["storeys"],
            percent=shown_down(100 * lowest, 1),
            limit_percent=shown(100 * needed, 3),
        )
    for level, axis, counts in short:
        more = math.ceil(round(needed * counts.listed, DECIMALS)) - counts.rated
        yield missing("green_needs_rating", ["storeys"], storey=level, direction=axis, count=more)


def _access_needed(storeys: list[Tally]) -> Iterator[Missing]:
    for storey in storeys:
        if over(share := storey.counts().share_from("II"), FULL_ACCESS_SHARE):
            percent = shown_up(100 * share, 1)
            yield missing(
                "green_needs_full_access", ["access"], storey=storey.level, percent=percent
            )
            return
