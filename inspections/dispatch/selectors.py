"""Reads assignments, and what one would do."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from uuid import UUID

from django.db.models import Count, QuerySet
from django.utils.translation import gettext as _

from inspections.core.selectors.buildings import MAX_ASSIGNED, buildings_of
from inspections.lib.errors import NotFound
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.dispatch import Assignment

# A team's id and a person's.
Holder = tuple[int | None, int | None]
NOBODY: Holder = (None, None)
READ_AT_ONCE = 10_000
MOST_RECENT = 25


@dataclass(frozen=True)
class Effect:
    """`tablet_load` is the most that one of the recipient's tablets would then be asked to hold."""

    taken_from: Counter[Holder]
    tablet_load: int

    @property
    def taken(self) -> int:
        return self.taken_from.total()

    @property
    def overfills_tablet(self) -> bool:
        return self.tablet_load > MAX_ASSIGNED


def assignment_by_id(campaign: Campaign, uuid: UUID) -> Assignment:
    assignment = campaign.assignments.defer("building_ids").filter(uuid=uuid).first()
    if assignment is None:
        unknown = _("This campaign has no assignment with that id.")
        raise NotFound(f"{unknown} {why_some_cannot_be_undone(campaign)}".strip())
    return assignment


def why_some_cannot_be_undone(campaign: Campaign) -> str:
    """Empty unless release 1 made assignments here: only their audit rows are left of them."""
    made = campaign.audit.filter(
        building=None, action__in=["buildings.assigned", "buildings.unassigned"]
    )
    first = made.order_by("pk").first()
    if first is None or "id" in (first.after or {}):
        return ""
    return _(
        "Assignments that an earlier version of quaketag made cannot be undone, as it did not "
        "keep who had each building before. Assign those buildings again instead."
    )


def most_recent(assignments: QuerySet[Assignment]) -> list[Assignment]:
    made = (
        assignments.filter(plan=None).filter(size__gt=0).exclude(made_at=None).defer("building_ids")
    )
    return list(made.select_related("actor", "scenario").order_by("-made_at", "-pk")[:MOST_RECENT])


def round_of(campaign_id: int, team_id: int | None) -> dict[int, int]:
    """Each building's place, from 1, in the team's latest round."""
    if team_id is None:
        return {}
    rounds = Assignment.objects.filter(campaign=campaign_id, team=team_id, undo=None)
    latest = rounds.exclude(plan=None).order_by("pk").values_list("building_ids", flat=True).last()
    return {pk: place for place, pk in enumerate(latest or [], start=1)}


def effect_of(assignment: Assignment) -> Effect:
    """What a proposed assignment would do, once those that wait for a worker are applied."""
    team, person = assignment.team_id, assignment.assignee_id
    waiting: dict[int, Holder] = {}
    for batch in assignment.campaign.assignment_batches.filter(undoes=False).order_by("pk"):
        waiting |= dict.fromkeys(batch.building_ids, (batch.team_id, batch.assignee_id))
    chosen = set(assignment.building_ids)
    held: Counter[Holder] = Counter()
    if assignment.recipient:
        theirs = buildings_of(assignment.campaign).filter(
            **({"team": team} if team else {"assignee": person})
        )
        groups = theirs.values_list("team", "assignee").annotate(count=Count("pk"))
        held.update({(row[0], row[1]): row[2] for row in groups})
    taken_from: Counter[Holder] = Counter()
    for pk, holder in _holders(sorted(chosen | waiting.keys())):
        held[holder] -= 1
        holder = waiting.get(pk, holder)
        held[(team, person) if pk in chosen else holder] += 1
        if pk in chosen and holder not in (NOBODY, (team, person), (team, None)):
            taken_from[holder] += 1
    # A tablet holds the buildings of its user's whole team.
    index, id = (0, team) if team else (1, person)
    return Effect(taken_from, sum(n for holder, n in held.items() if id and holder[index] == id))


def _holders(ids: list[int]) -> Iterator[tuple[int, Holder]]:
    for start in range(0, len(ids), READ_AT_ONCE):
        part = Building.objects.live().filter(pk__in=ids[start : start + READ_AT_ONCE])
        for pk, team, assignee in part.values_list("pk", "team", "assignee"):
            yield pk, (team, assignee)
