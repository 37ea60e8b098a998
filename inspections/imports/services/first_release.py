"""The first release's imports kept no journal. One is worked out from when things happened."""

from datetime import datetime
from itertools import islice

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from inspections.imports.services import journal
from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building
from inspections.models.imports import Import, ImportedBuilding, ImportedForm, RegisterRow
from inspections.models.inspections import Inspection

BATCH_SIZE = 500
_CHANGES = ("building.corrected", "building.reimported")

Period = tuple[datetime, datetime]


def lacks_journal(source: Import) -> bool:
    return bool(source.report and source.report["version"] < journal.REPORT_VERSION)


def why_not(source: Import) -> str | None:
    if source.kind == Import.Kind.DISTRICTS:
        return _(
            "An earlier version of quaketag made this import, and did not keep the outlines that "
            "it replaced. Import the right districts instead."
        )
    counts, period = (source.report or {})["counts"], _period(source)
    found = None
    if period and source.kind == Import.Kind.FORMS:
        found = (len(_forms(source, period)), 0)
    elif period:
        found = (_added(source, period).count(), _updates(source, period).count())
    if found == (counts["added"], counts["updated"]):
        return None
    return _(
        "An earlier version of quaketag made this import, and its rows cannot be told from "
        "others. Retire its buildings or withdraw its forms one by one."
    )


def write_journal(source: Import) -> None:
    """Call inside a transaction, for an import that `why_not` has passed."""
    period = _period(source)
    assert period and source.report
    buildings: QuerySet[Building] = Building.objects.filter(campaign=source.campaign)
    if source.kind == Import.Kind.FORMS:
        forms = _forms(source, period)
        ImportedForm.objects.bulk_create(
            (ImportedForm(source=source, inspection_id=pk) for pk in forms), BATCH_SIZE
        )
        added = buildings.filter(created_at__range=period, inspections__imported__source=source)
    else:
        added = _added(source, period)
    rows = added.order_by("pk").distinct().values_list("pk", flat=True)
    after = 0
    while ids := list(rows.filter(pk__gt=after)[:BATCH_SIZE]):
        after = ids[-1]
        journal.record_added(source, _details_keys(ids, period))
    if source.kind == Import.Kind.BUILDINGS:
        updates = _updates(source, period).values_list("building", "before").iterator(BATCH_SIZE)
        while befores := dict(islice(updates, BATCH_SIZE)):
            _record_updates(source, befores, period)
    source.report["version"], source.started_at = journal.REPORT_VERSION, period[0]
    source.save(update_fields=["report", "started_at"])


def _period(source: Import) -> Period | None:
    """From its upload, or the end of the import before it, to its own end."""
    ends = source.campaign.audit.filter(building=None, action=f"{source.kind}.imported")
    own = {"file": source.file_name, **(source.report or {})["counts"]}
    start = source.created_at
    for entry in ends.filter(created_at__gte=start).order_by("pk"):
        if entry.after == own:
            return start, entry.created_at
        start = entry.created_at
    return None


def _added(source: Import, period: Period) -> QuerySet[Building]:
    return source.campaign.buildings.filter(created_at__range=period, register_row__isnull=False)


def _updates(source: Import, period: Period) -> QuerySet[AuditEntry]:
    return source.campaign.audit.filter(action="building.reimported", created_at__range=period)


def _forms(source: Import, period: Period) -> list[int]:
    sent = Inspection.objects.filter(
        campaign=source.campaign, inspector=source.created_by_id or 0, received_at__range=period
    )
    # A form's id is derived from its content; a tablet's is random.
    return [pk for pk, uuid in sent.values_list("pk", "uuid") if uuid.version == 5]


def _details_keys(ids: list[int], period: Period) -> dict[int, int]:
    """One that has been changed since gets a key that its details cannot have."""
    later = AuditEntry.objects.filter(building__in=ids, created_at__gt=period[1])
    changed = set(later.filter(action__in=_CHANGES).values_list("building", flat=True))
    buildings = Building.objects.filter(pk__in=ids)
    return {b.pk: 0 if b.pk in changed else journal.details_key(b) for b in buildings}


def _record_updates(source: Import, befores: dict[int, object], period: Period) -> None:
    rows = RegisterRow.objects.filter(building__in=befores).values_list("building", *journal.KEYS)
    # The earlier keys are lost. With no content key, the next register's row is applied.
    keys = {pk: [place, address, name, 0] for pk, place, address, name, _content in rows}
    ImportedBuilding.objects.bulk_create(
        ImportedBuilding(
            source=source,
            building_id=pk,
            before=befores[pk],
            keys_before=keys.get(pk),
            left_key=key,
        )
        for pk, key in _details_keys([*befores], period).items()
    )
