"""The only writer of a building's standing tag."""

from collections.abc import Collection, Sequence
from dataclasses import fields, replace

from django.contrib.auth.models import User

from inspections.core.abridging import LONG, Abridged, abridge, still_holds
from inspections.core.history import History, strictest
from inspections.core.selectors.history import abridged_histories, first_histories, histories
from inspections.core.services.events import record_events
from inspections.core.standing import Standing, derive_standing
from inspections.models.abridgements import Abridgement
from inspections.models.audit import AuditEntry
from inspections.models.base import STRICTNESS, Tag
from inspections.models.buildings import Building, Stage
from inspections.models.inspections import Inspection

_FIELDS = (*(field.name for field in fields(Standing)), "reinspection_due_since")

_Derived = dict[int, tuple[History, Standing]]


def refresh_standing(buildings: Sequence[Building], *, actor: User | None = None) -> None:
    """Derive and save the locked buildings' standing tags. Call after adding to their history."""
    _save(buildings, _derived_from_all(histories(buildings)), actor)


def refresh_after_scoring(
    buildings: Sequence[Building], *, scored: Collection[int] = (), fragile: Collection[int] = ()
) -> None:
    """As `refresh_standing`, where these inspections have a new result, or were found fragile.

    Of a long history, only the abridgement is read if it can be. A tag never changes on that alone.
    """
    long = {each.pk: each for each in buildings if each.inspection_count >= LONG}
    derived, scored = {}, set(scored)
    read = abridged_histories([*long.values()], also=scored) if long else {}
    for pk, (history, before) in read.items():
        standing = derive_standing(history)
        if (
            standing.tag == long[pk].tag
            and still_holds(history, before, scored=scored, fragile=fragile)
            and (after := abridge(history, before))
        ):
            # The earlier count may include some that are still to be scored.
            count = max(standing.inspection_count + before.left_out, long[pk].inspection_count)
            derived[pk] = history, replace(standing, inspection_count=count)
            _keep_abridgement(pk, after)
    if others := [each for each in buildings if each.pk not in derived]:
        derived |= _derived_from_all(_histories_after_inspections(others))
    _save(buildings, derived, None)


def refresh_after_placards(buildings: Sequence[Building], received: Sequence[Inspection]) -> None:
    """As `refresh_standing`, where these have arrived with a yellow or red placard.

    A long history whose tag they cannot tighten only gets a new revision until they are scored.
    """
    posted: dict[int, str] = {}
    for each in received:
        pk = each.building.merged_into_id or each.building_id
        posted[pk] = strictest([each.posted_tag, posted.get(pk, "")])
    waiting: list[Building] = []
    others: list[Building] = []
    for building in buildings:
        is_as_strict = STRICTNESS[building.tag] >= STRICTNESS[posted.get(building.pk, Tag.RED)]
        (waiting if is_as_strict and building.inspection_count >= LONG else others).append(building)
    if waiting:
        record_events([], changed=waiting)
    if others:
        _save(others, _derived_from_all(_histories_after_inspections(others)), None)


def _histories_after_inspections(buildings: Sequence[Building]) -> dict[int, History]:
    """Every other act revises its building, so one that was never revised has had none."""
    is_first = all(building.revision == 1 for building in buildings)
    return first_histories(buildings) if is_first else histories(buildings)


def _derived_from_all(history_of: dict[int, History]) -> _Derived:
    derived = {}
    for pk, history in history_of.items():
        derived[pk] = history, derive_standing(history)
        if derived[pk][1].inspection_count >= LONG:
            _keep_abridgement(pk, abridge(history))
    return derived


def _keep_abridgement(building_id: int, abridged: Abridged | None) -> None:
    stored = Abridgement.objects.filter(building=building_id)
    if abridged is None:
        stored.delete()
    elif not stored.update(data=vars(abridged)):
        Abridgement.objects.create(building_id=building_id, data=vars(abridged))


def _save(buildings: Sequence[Building], derived: _Derived, actor: User | None) -> None:
    changes = []
    for building in buildings:
        history, standing = derived[building.pk]
        if standing.tag != building.tag:
            changes.append(_tag_change(building, standing.tag, actor))
        for name, value in vars(standing).items():
            setattr(building, name, value)
        due, has_nothing = building.reinspection_due_since, not (standing.tag or history.reports)
        is_gone = history.life.stage == Stage.DEMOLISHED or (history.undos and has_nothing)
        if due and (history.tagged_since(due) or is_gone):
            building.reinspection_due_since = None
    record_events(changes, changed=buildings, fields=_FIELDS)


def _tag_change(building: Building, tag: str, actor: User | None) -> AuditEntry:
    return AuditEntry(
        campaign_id=building.campaign_id,
        building=building,
        actor=actor,
        action="tag.changed",
        before={"tag": building.tag or None},
        after={"tag": tag or None},
    )
