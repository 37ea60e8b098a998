"""The figures of the dashboard and the situation report."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime
from zoneinfo import ZoneInfo

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from typing_extensions import TypedDict

from inspections.core.filters import NONE, Selection
from inspections.counts.definitions import PERIOD_S, SCORE_BIN, first_visits, score_bins
from inspections.counts.reading import add_up
from inspections.counts.selectors.counts import Counts, counts_by, source_for, total
from inspections.counts.selectors.summary import TagCounts, tag_counts
from inspections.models.buildings import Use
from inspections.models.campaigns import Campaign

Names = dict[str, dict[str, str]]


@dataclass
class GroupFigures:
    """`id` is the value that the building list's filter takes."""

    id: str
    name: str
    counts: Counts


class Day(TypedDict):
    day: date
    tags: TagCounts


class ScoreBin(TypedDict):
    p25_from: int
    r_index_from: int
    tags: TagCounts


@dataclass
class Statistics:
    """Groups with the most red come first. Days count first visits, by the tag that stands now."""

    total: Counts
    districts: list[GroupFigures]
    teams: list[GroupFigures]
    uses: list[GroupFigures]
    days: list[Day]
    scores: list[ScoreBin]


def group_names(campaign: Campaign) -> Names:
    """For each filter, its values and what they are called."""
    districts, teams = (
        {str(pk): name for pk, name in rows.values_list("pk", "name")}
        for rows in (campaign.districts, campaign.teams)
    )
    return {
        "district": districts | {NONE: _("No district")},
        "team": teams | {NONE: _("No team")},
        "use": {use: str(label) for use, label in Use.choices} | {NONE: _("Use not recorded")},
    }


def statistics(selection: Selection, names: Names) -> Statistics:
    by = counts_by(selection, *names)
    districts, teams, uses = (_groups(by[name], names[name]) for name in names)
    source = source_for(selection, [first_visits(), score_bins()])
    cells = add_up(source, ["kind", "x", "y"], ["green", "yellow", "red", "untagged"])
    zone = ZoneInfo(selection.campaign.time_zone)
    days: dict[date, list[list[int]]] = defaultdict(list)
    scores: list[ScoreBin] = []
    for kind, x, y, *counts in sorted(cells):
        if kind == "visits":
            days[datetime.fromtimestamp(x * PERIOD_S, zone).date()].append(counts)
        else:
            tags = tag_counts(*counts)
            scores.append({"p25_from": x * SCORE_BIN, "r_index_from": y * SCORE_BIN, "tags": tags})
    return Statistics(
        total=total(by["use"].values()),
        districts=districts,
        teams=teams,
        uses=uses,
        days=[
            {"day": day, "tags": tag_counts(*map(sum, zip(*periods, strict=True)))}
            for day, periods in days.items()
        ],
        scores=scores,
    )


@dataclass
class Loads:
    """Every team, and each person who has buildings. `waiting` is what a worker has yet to do."""

    total: Counts
    teams: list[GroupFigures]
    people: list[GroupFigures]
    waiting: int


def loads(campaign: Campaign, names: Names) -> Loads:
    # Waiting first: when it reads 0, the counts that follow include everything.
    waiting = sum(campaign.assignment_batches.values_list("size", flat=True))
    by = counts_by(Selection(campaign), "team", "assignee")
    teams = {id: name for id, name in names["team"].items() if id != NONE}
    people = User.objects.filter(pk__in=[int(id) for id in by["assignee"] if id])
    return Loads(
        total=total(by["team"].values()),
        teams=[
            GroupFigures(id, name, by["team"].get(id) or Counts()) for id, name in teams.items()
        ],
        people=[
            GroupFigures(str(user.pk), name_of(user), by["assignee"][str(user.pk)])
            for user in people.order_by("username")
        ],
        waiting=waiting,
    )


def name_of(user: User) -> str:
    return user.get_full_name() or user.username


def _groups(counts: dict[str, Counts], names: dict[str, str]) -> list[GroupFigures]:
    groups = [GroupFigures(id or NONE, names.get(id or NONE, id), of) for id, of in counts.items()]
    return sorted(
        groups, key=lambda g: (-g.counts.red, -g.counts.yellow, -g.counts.untagged, g.name)
    )
