from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from inspections.core.services.events import record_event
from inspections.dispatch.services import BATCH_SIZE
from inspections.jobs.queue import enqueue
from inspections.lib.errors import Invalid, check_fields
from inspections.lib.text import caseless
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign, Team
from inspections.models.jobs import Job


@transaction.atomic
def create_team(*, campaign: Campaign, name: str, actor: User | None) -> Team:
    team = Team(campaign=campaign)
    _name(team, name)
    record_event("team.created", campaign=campaign, actor=actor, after={"name": team.name})
    return team


@transaction.atomic
def rename_team(*, team: Team, name: str, actor: User | None) -> Team:
    before = {"name": team.name}
    _name(team, name)
    if (after := {"name": team.name}) != before:
        record_event(
            "team.renamed", campaign=team.campaign, actor=actor, before=before, after=after
        )
        announce_name(team)
    return team


@transaction.atomic
def announce_name(team: Team, after: int = 0) -> None:
    """Put the team's buildings, which show its name, in the change feed: a batch, then a job."""
    buildings = team.buildings.live().filter(pk__gt=after).order_by("pk")
    ids = list(buildings.select_for_update(no_key=True).values_list("pk", flat=True)[:BATCH_SIZE])
    Building.objects.filter(pk__in=ids).change()
    if ids and buildings.filter(pk__gt=ids[-1]).exists():
        rest = Job(campaign_id=team.campaign_id, payload={"team": team.pk, "after": ids[-1]})
        enqueue("announce_team", [rest])


@transaction.atomic
def remove_team(*, team: Team, actor: User | None) -> None:
    """Remove a team. Its members stay in the campaign, and its buildings lose their team."""
    locked = team.buildings.live().order_by("pk").select_for_update(no_key=True)
    ids = list(locked.values_list("pk", flat=True)[: BATCH_SIZE + 1])
    if len(ids) > BATCH_SIZE or team.campaign.assignment_batches.filter(team=team).exists():
        raise Invalid(_("This team still has many buildings. Take them back in Dispatch first."))
    Building.objects.filter(pk__in=ids).change(team=None)
    record_event("team.removed", campaign=team.campaign, actor=actor, before={"name": team.name})
    team.delete()


def _name(team: Team, name: str) -> None:
    """A lock, and no constraint, keeps names apart: older campaigns may have "A" beside "a"."""
    old_name, team.name = team.name, " ".join(name.split())
    check_fields(team)
    if team.name == old_name:
        return
    campaign = Campaign.objects.select_for_update(no_key=True).get(pk=team.campaign_id)
    for other in campaign.teams.exclude(pk=team.pk):
        if caseless(other.name) == caseless(team.name):
            taken = _("This campaign already has a team called %(name)s.")
            raise Invalid.field("name", taken % {"name": other.name})
    team.save()
