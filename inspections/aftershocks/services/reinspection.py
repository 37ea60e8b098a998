"""Sends inspectors back to the buildings at the top of a scenario's list."""

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from inspections.aftershocks.selectors import ranking
from inspections.aftershocks.services.scenarios import lock_scenario
from inspections.dispatch.services import Assigned, carry_out, propose
from inspections.lib.errors import Invalid
from inspections.models.buildings import Building, Stage
from inspections.models.campaigns import Team
from inspections.models.dispatch import Assignment
from inspections.models.scenarios import Scenario

MOST_ASSIGNED = 2_000


def propose_top(
    *,
    scenario: Scenario,
    actor: User,
    count: int,
    team: Team | None = None,
    assignee: User | None = None,
) -> Assignment:
    """Propose the next `count` to visit, so that each team can be given its share in turn.

    Residents are told nothing: the aftershock may never come.
    """
    if team is None and assignee is None:
        raise Invalid.field("team", _("Choose a team or a person."))
    waiting = (
        ranking(scenario)
        .filter(unranked="", building__retired_at=None, building__merged_into__retired_at=None)
        .annotate(
            survivor=Coalesce("building__merged_into", "building"),
            stage=Coalesce("building__merged_into__stage", "building__stage"),
        )
        .exclude(stage=Stage.DEMOLISHED)
        .exclude(survivor__in=scenario.revisits.values("building"))
    )
    top = list(waiting.values_list("survivor", flat=True)[: min(count, MOST_ASSIGNED)])
    return propose(
        campaign=scenario.campaign,
        buildings=Building.objects.filter(pk__in=top),
        actor=actor,
        team=team,
        assignee=assignee,
        scenario=scenario,
    )


@transaction.atomic
def assign_top(
    *,
    scenario: Scenario,
    actor: User,
    count: int,
    team: Team | None = None,
    assignee: User | None = None,
) -> Assigned:
    """As `propose_top`, with no preview."""
    locked = lock_scenario(scenario.pk)
    top = propose_top(scenario=locked, actor=actor, count=count, team=team, assignee=assignee)
    return carry_out(top, actor)
