"""Importing paper forms. They enter as any other inspection does."""

from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import islice
from typing import Any

from django.contrib.auth.models import User

from inspections.core.documents import InspectionDocument, validated
from inspections.core.selectors.search import matching
from inspections.core.services.intake import receive
from inspections.imports.readers import plausibility
from inspections.imports.readers.cells import Row
from inspections.imports.readers.coordinates import shown
from inspections.imports.readers.messages import RowFault
from inspections.imports.readers.numbering import SAME_QUARTER_KM
from inspections.imports.readers.outcome import Outcome, Progress
from inspections.imports.readers.paper_forms import Form, FormReader
from inspections.imports.readers.staging import Staging, place_key
from inspections.imports.readers.tables import Table
from inspections.imports.selectors import known_positions
from inspections.lib.areas import distance_km
from inspections.lib.errors import Invalid, Refusal
from inspections.lib.text import fold
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.inspections import Inspection

BATCH_SIZE = 100
MAX_NAMESAKES = 200
SAME_ADDRESS_KM = 0.2

Document = dict[str, Any]


@contextmanager
def import_forms(
    *, campaign: Campaign, table: Table, actor: User | None, dry_run: bool, progress: Progress
) -> Iterator[Outcome]:
    """Import paper forms as inspections by `actor`, who is needed unless it is a `dry_run`."""
    outcome = Outcome(notices=list(table.notices))
    with closing(Staging()) as staging:
        read = read_forms(campaign, table, table.rows)
        while batch := list(islice(read, BATCH_SIZE)):
            documents = {row: item for row, item in batch if not isinstance(item, RowFault)}
            faults = {row: item for row, item in batch if isinstance(item, RowFault)}
            new = _not_yet_stored(campaign, documents)
            if actor and not dry_run:
                receipts = receive(campaign=campaign, inspector=actor, documents=[*new.values()])
                for row, receipt in zip(new, receipts, strict=True):
                    if receipt.refusal:
                        faults[row] = _fault(receipt.refusal)
            for row, fault in faults.items():
                staging.reject(row, fault.note)
            kept = [document for row, document in documents.items() if row not in faults]
            outcome.rows += len(batch)
            outcome.imported += len(kept)
            outcome.located += sum(d["building"]["latitude"] is not None for d in kept)
            outcome.added += len(new.keys() - faults.keys())
            progress(table.share_read)
        outcome.notes = staging.notes()
        yield outcome


def read_forms(
    campaign: Campaign, table: Table, rows: Iterable[Row]
) -> Iterator[tuple[int, Document | RowFault]]:
    """Each row's number, and its valid inspection or what is wrong with it."""
    reader = FormReader(table.columns)
    known = known_positions(campaign)
    for row in rows:
        try:
            form = reader.read(row)
            document = form.document | {"building": _building(campaign, form, known)}
            validated(InspectionDocument, document)
        except RowFault as fault:
            yield row.number, fault
        except Invalid as refusal:
            yield row.number, _fault(refusal)
        else:
            yield row.number, document


def _fault(refusal: Refusal) -> RowFault:
    detail = " ".join(f"{path}: {text}" for path, text in refusal.problems)
    return RowFault("bad_form", detail=detail or refusal.message)


def _not_yet_stored(campaign: Campaign, documents: dict[int, Document]) -> dict[int, Document]:
    rows = {document["id"]: row for row, document in documents.items()}
    stored = Inspection.objects.filter(campaign=campaign, uuid__in=rows)
    earlier = {str(uuid) for uuid in stored.values_list("uuid", flat=True)}
    return {row: documents[row] for id, row in rows.items() if id not in earlier}


def _building(campaign: Campaign, form: Form, known: list[plausibility.Point]) -> Document:
    position = (form.place.latitude, form.place.longitude) if form.place else None
    if position and plausibility.orientation(position, known, campaign.time_zone) == "swapped":
        raise RowFault("swapped", value=shown(*position))
    found = _named(campaign, form) or _building_at_same_place(campaign, form)
    if found is None:
        return form.new_building
    found = found.merged_into or found
    if not _within(SAME_QUARTER_KM, found, form) or _in_another_street(found, form):
        raise RowFault("other_building", value=form.number or form.uuid)
    details = ("name", "address", "latitude", "longitude")
    return {"id": str(found.uuid), **{name: getattr(found, name) for name in details}}


def _named(campaign: Campaign, form: Form) -> Building | None:
    """An id that is not known is refused, since a slip in it must not make a new building."""
    if not (form.uuid or form.number):
        return None
    buildings = Building.objects.filter(campaign=campaign)
    if form.uuid:
        found = buildings.filter(uuid=form.uuid).first()
    else:
        found = buildings.exclude(external_id="").filter(external_id=form.number).first()
    if found is None and (form.uuid or not (form.address or form.place)):
        raise RowFault("unknown_building", value=form.uuid or form.number)
    if found and form.number and found.external_id not in ("", form.number):
        raise RowFault("other_building", value=form.number)
    return found


def _building_at_same_place(campaign: Campaign, form: Form) -> Building | None:
    """The one building at the form's very position, or else at its very address."""
    buildings = Building.objects.live().filter(campaign=campaign)
    found: list[Building] = []
    if form.place:
        latitude, longitude, _ = form.place
        strip = buildings.filter(latitude__range=(latitude - 1e-6, latitude + 1e-6))
        key = place_key(latitude, longitude)
        found = [b for b in strip[:MAX_NAMESAKES] if place_key(b.latitude, b.longitude) == key]
    if len(found) != 1 and form.address:
        namesakes = found or matching(buildings, form.address[:200])[:MAX_NAMESAKES]
        found = [
            b
            for b in namesakes
            if fold(b.address) == fold(form.address) and _within(SAME_ADDRESS_KM, b, form)
        ]
    if form.name:
        found = [b for b in found if fold(b.name) in ("", fold(form.name))]
    if len(found) > 1:
        raise RowFault("several_buildings")
    return found[0] if found else None


def _in_another_street(building: Building, form: Form) -> bool:
    """Spellings differ, so only addresses with no three letters in common are taken to."""
    ours, theirs = fold(building.address), fold(form.address)
    runs = [run for at in range(len(ours) - 2) if (run := ours[at : at + 3]).isalpha()]
    return bool(runs and theirs) and not any(run in theirs for run in runs)


def _within(reach_km: float, building: Building, form: Form) -> bool:
    if not form.place or building.latitude is None or building.longitude is None:
        return True
    return distance_km(form.place[:2], (building.latitude, building.longitude)) < reach_km
