"""Takes in another laptop's file. Doing so again, or in any order, changes nothing more."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import IO, Any
from uuid import UUID

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.core.documents import validated
from inspections.core.history import RESTRICTING
from inspections.core.selectors.history import family_ids
from inspections.core.services.events import record_event
from inspections.core.services.intake import in_utc
from inspections.exchange import documents
from inspections.exchange.acts import Acts, score_waiting
from inspections.exchange.buildings import building_for
from inspections.lib.errors import Invalid, Malformed, Refusal, Unavailable
from inspections.models.base import STRICTNESS
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.inspections import CLOCK_TOLERANCE, Inspection
from inspections.people.services.members import create_user
from inspections.photos import pictures
from inspections.photos.services import store_photo
from inspections.review.services import retrying_deadlocks
from inspections.sync.outbox_file import Archive
from inspections.sync.services.outbox import Counts

MAX_LISTED = 100


@dataclass
class Report:
    inspections: Counts = field(default_factory=Counts)
    photos: Counts = field(default_factory=Counts)
    postings: Counts = field(default_factory=Counts)
    decisions: Counts = field(default_factory=Counts)
    # Withdrawals and other undos, merges and stages.
    corrections: Counts = field(default_factory=Counts)
    warnings: list[str] = field(default_factory=list)
    # The first MAX_LISTED of each, with the building's id and name.
    refusals: list[dict[str, Any]] = field(default_factory=list)
    stricter_there: list[dict[str, Any]] = field(default_factory=list)


def take_in(*, campaign: Campaign, file: IO[bytes], actor: User, named: str = "") -> Report:
    """`named` is the campaign's short name on the other laptop, if it differs."""
    wrong_file = _("This is not a file from another laptop's exchange page, or it is cut short.")
    archive = Archive(file, wrong_file)
    data = archive.json(documents.HEADING)
    if not isinstance(data, dict) or data.get("format") != documents.FORMAT:
        raise Malformed(wrong_file)
    if isinstance(data.get("version"), int) and data["version"] > documents.VERSION:
        raise Malformed(_("A newer version of quaketag made this file. Upgrade the server."))
    heading = validated(documents.Heading, data)
    if heading.campaign not in (campaign.slug, named.strip()):
        message = _(
            "This file belongs to the campaign %(campaign)s. If that is this campaign under "
            "another short name, give the name and take the file in again."
        )
        raise Invalid(message % {"campaign": heading.campaign})
    if heading.is_demo != campaign.is_demo:
        raise Invalid(_("A demo's invented data and a real campaign cannot be mixed."))
    # First, so that whatever an interrupted import stored can still be traced to its importer.
    after = {"campaign": heading.campaign, "made_at": data["made_at"]}
    record_event("exchange.taken_in", campaign=campaign, actor=actor, after=after)
    return _Import(campaign, actor, archive, heading).run()


class _Import:
    def __init__(
        self, campaign: Campaign, actor: User, archive: Archive, heading: documents.Heading
    ) -> None:
        self.campaign, self.actor, self.archive, self.heading = campaign, actor, archive, heading
        self.report = Report(warnings=list(_warnings(campaign, heading)))
        self.digests: dict[UUID, str] = {}

    def run(self) -> Report:
        """Every answer before any photo: tags are what is urgent."""
        for number in range(1, self.heading.pages + 1):
            page = self.archive.json(name := documents.page_name(number))
            if not isinstance(page, list):
                message = _("%(name)s is damaged or encrypted in this archive.")
                raise Malformed(message % {"name": name})
            for raw in page:
                with self.alone(self.report.inspections, None):
                    self.history(validated(documents.History, raw))
        self.photos()
        return self.report

    def history(self, history: documents.History) -> None:
        acts, outcomes = retrying_deadlocks(lambda: self.store(history))
        first = next(iter(acts.buildings.values()))
        for counts, outcome in outcomes:
            with self.alone(counts, first):
                if isinstance(outcome, Refusal):
                    raise outcome
                counts.add(is_new=outcome)
        if history.decisions:
            acts.settle(history.decisions)
        self.digests |= {p.id: p.sha256 for act in history.inspections for p in act.photos}
        for record in history.buildings:
            if record.tag in RESTRICTING:
                self.compare(acts.buildings[record.details.id], record.tag or "")

    @transaction.atomic
    def store(self, history: documents.History) -> tuple[Acts, list[tuple[Counts, bool | Refusal]]]:
        """In one transaction, so that no green shows without the withdrawal that followed it."""
        buildings = {
            record.details.id: building_for(record, campaign=self.campaign, actor=self.actor)
            for record in history.buildings
        }
        acts, report = Acts(self.campaign, self.actor, self.author, buildings), self.report
        acts.lock()
        of_decisions = [undo for undo in history.undos if undo.kind == "decision"]
        steps: list[tuple[Counts, Callable[[Any], bool], list[Any]]] = [
            (report.inspections, acts.inspection, history.inspections),
            (report.postings, acts.posting, history.postings),
            (report.corrections, acts.undo, [u for u in history.undos if u not in of_decisions]),
            (report.corrections, acts.merge, history.merges),
            (report.decisions, acts.decision, history.decisions),
            (report.corrections, acts.undo, of_decisions),
            (report.corrections, acts.stage, history.stages),
        ]
        outcomes: list[tuple[Counts, bool | Refusal]] = []
        for counts, store, given in steps:
            for act in given:
                try:
                    with transaction.atomic():
                        outcomes.append((counts, store(act)))
                except Refusal as refusal:
                    outcomes.append((counts, refusal))
        if any(outcome is True for _counts, outcome in outcomes):
            acts.finish_withdrawals()
            acts.refresh()
        return acts, outcomes

    def author(self, name: str) -> User:
        """One who has no account here gets one with no password and no role."""
        full_name = self.heading.people.get(name, "")
        known = User.objects.filter(username=User.normalize_username(name)).first()
        return known or create_user(username=name, password=None, full_name=full_name)

    def compare(self, record: Building, tag_there: str) -> None:
        """What is not exchanged, such as an aftershock check, may be behind a stricter tag."""
        building = _live(record)
        if STRICTNESS[tag_there] > STRICTNESS[building.tag] and score_waiting(
            Inspection.objects.filter(building__in=family_ids(building))
        ):
            building = _live(record)
        listed = self.report.stricter_there
        if STRICTNESS[tag_there] > STRICTNESS[building.tag] and len(listed) < MAX_LISTED:
            listed.append(_named(building) | {"tag": building.tag or None, "tag_there": tag_there})

    def photos(self) -> None:
        photos = self.campaign.photos.select_related(
            "inspection__inspector", "inspection__building"
        )
        for photo in photos.iterator():
            if not (self.digests.get(photo.uuid) and self.archive.has_photo(photo.uuid)):
                continue
            with self.alone(self.report.photos, photo.inspection.building):
                is_new = photo.owed and store_photo(
                    photo=photo,
                    content=self.archive.photo(photo.uuid) or b"",
                    actor=photo.inspection.inspector,
                    max_pixels=pictures.KEPT_SIDE_PX**2,
                )
                if is_new:
                    # So that the tablet's own copy is still known for the same picture.
                    photos.filter(pk=photo.pk).update(sha256=self.digests[photo.uuid])
                self.report.photos.add(is_new=is_new)

    @contextmanager
    def alone(self, counts: Counts, building: Building | None) -> Iterator[None]:
        try:
            yield
        except Unavailable:
            raise
        except Refusal as refusal:
            counts.refused += 1
            if len(self.report.refusals) < MAX_LISTED:
                self.report.refusals.append(_named(building) | {"error": refusal.as_json()})


def _named(building: Building | None) -> dict[str, Any]:
    return {"building": building and building.uuid, "name": str(building or "")}


def _warnings(campaign: Campaign, heading: documents.Heading) -> Iterator[str]:
    sentences = {
        "policy": _("The other laptop has another tag policy, so its tags may differ."),
        "aftershock_check": _(
            "The other laptop has another aftershock check of every building, "
            "so its tags may differ."
        ),
        "time_zone": _("The other laptop's campaign has another time zone."),
    }
    for name, ours in documents.rules_of(campaign).items():
        if heading.rules.get(name) != ours:
            yield sentences[name]
    if in_utc(heading.made_at, campaign) > timezone.now() + CLOCK_TOLERANCE:
        yield _("This file is dated in the future. Check both laptops' clocks.")


def _live(record: Building) -> Building:
    record.refresh_from_db()
    return record.merged_into or record
