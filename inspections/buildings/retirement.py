"""Retires a building that was added by mistake, and restores it."""

from uuid import UUID, uuid5

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from inspections.buildings.selectors import may_retire
from inspections.core.access import Action, membership_for
from inspections.core.history import RESTRICTING, History
from inspections.core.life import awaits_retirement
from inspections.core.selectors.history import histories
from inspections.core.selectors.moments import next_moment
from inspections.core.services.buildings import lock_buildings
from inspections.core.services.events import record_event
from inspections.core.services.results import score
from inspections.core.services.retiring import restore_buildings, retire_buildings
from inspections.core.services.standing import refresh_standing
from inspections.core.services.undo import record_undo
from inspections.lib.computing import atomic_computing_outside
from inspections.lib.errors import Forbidden, Stale
from inspections.models.buildings import Building
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.models.undos import Undo


def last_retirement(building: Building) -> Undo | None:
    return building.undos.filter(kind=Undo.Kind.BUILDING).order_by("pk").last()


@atomic_computing_outside
def retire(
    *,
    building: Building,
    actor: User,
    reason: str,
    revision: int | None = None,
    in_person: bool = True,
) -> tuple[Undo, bool]:
    """Retire it. Where that takes a reviewer and the actor is none, it stays and goes to review.

    With `revision`, the building must still be as the actor saw it.
    """
    locked = _locked_for(building, actor)
    history = histories([locked])[locked.pk]
    earlier = last_retirement(locked)
    is_open = bool(locked.retired_at) or awaits_retirement(history)
    if earlier and locked.retired_at:
        return earlier, False
    if not locked.retired_at:
        _check_settled(locked, history, revision)
        if _score_the_withdrawn(history):
            [locked] = lock_buildings([locked.pk])
            history = histories([locked])[locked.pk]
    undo, is_new = record_undo(
        Undo.Kind.BUILDING,
        earlier.target if earlier and is_open else _id_after(earlier, locked),
        campaign=building.campaign,
        actor=actor,
        reason=reason,
        building=locked,
        confirmable=True,
        in_person=in_person,
    )
    if undo.by_reviewer or not _takes_a_reviewer(locked, history):
        retire_buildings([locked], actor)
    elif is_new:
        locked.retirement_asked_at = next_moment(locked)
        locked.save(update_fields=["retirement_asked_at"])
        refresh_standing([locked], actor=actor)
    return undo, is_new


@transaction.atomic
def restore(*, building: Building, actor: User) -> None:
    """Bring back a retired building, or drop the request to retire it."""
    locked = _locked_for(building, actor)
    if locked.retired_at:
        restore_buildings([locked], actor)
    elif locked.retirement_asked_at:
        record_event(
            "building.kept",
            campaign=building.campaign,
            actor=actor,
            building=locked,
            changes={"retirement_asked_at": None},
        )
        refresh_standing([locked], actor=actor)


def _locked_for(building: Building, actor: User) -> Building:
    [locked] = lock_buildings([building.pk])
    if locked.pk != building.pk:
        raise Stale(_("This record was merged into another. Undo the merge first."))
    if not may_retire(locked, membership_for(actor, building.campaign.slug, Action.INSPECT)):
        raise Forbidden(
            _("Only a coordinator or reviewer can do that, unless you alone added and visited it.")
        )
    return locked


def _check_settled(locked: Building, history: History, revision: int | None) -> None:
    if revision not in (None, locked.revision):
        raise Stale(_("This building has changed since you opened it. Look again, then decide."))
    scoring = Job.objects.filter(inspection__in=[report.id for report in history.reports])
    if scoring.exclude(status=Job.Status.FAILED).exclude(kind="mark_late").exists():
        raise Stale(_("An inspection of this building is still being scored. Try again shortly."))


def _score_the_withdrawn(history: History) -> bool:
    """Score those that still wait, as a yellow or red would stand. Gives whether there were any."""
    unscored = [each.id for each in history.record.reports if not (each.outcomes or each.failed)]
    if unscored:
        score(list(Inspection.objects.filter(pk__in=unscored).order_by("pk")))
    return bool(unscored)


def _takes_a_reviewer(building: Building, history: History) -> bool:
    """Whether it is yellow or red, on record or on the door, or may prove so."""
    is_restricted = building.tag in RESTRICTING or building.posted_tag in RESTRICTING
    return is_restricted or any(report.failed for report in history.reports)


def _id_after(earlier: Undo | None, building: Building) -> UUID:
    """A building may be retired again after it was restored: each time has its own id."""
    return uuid5(earlier.target, "again") if earlier else building.uuid
