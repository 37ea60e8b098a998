from uuid import UUID

from django.utils.translation import gettext as _

from inspections.aftershocks.arrays import load_record
from inspections.aftershocks.messages import sentence, unknown_record
from inspections.lib.errors import Invalid, NotFound
from inspections.models.campaigns import Campaign
from inspections.models.records import MotionRecord
from response_sim import BUILTIN_RECORDS, Record, builtin_record


def record_names(campaign: Campaign) -> list[str]:
    """What a survey's `aftershock.record` may name: the built-in waves, then the uploads."""
    return [*BUILTIN_RECORDS, *campaign.records.order_by("name").values_list("name", flat=True)]


def record_by_id(campaign: Campaign, uuid: UUID) -> MotionRecord:
    record = campaign.records.filter(uuid=uuid).first()
    if record is None:
        raise NotFound(_("This campaign has no record with that id."))
    return record


def motion_named(campaign_id: int, name: str) -> tuple[MotionRecord | None, Record]:
    """Its row, unless it is built in, and its samples. Raises RecordError if there is none."""
    if name in BUILTIN_RECORDS:
        return None, builtin_record(name)
    row = MotionRecord.objects.filter(campaign=campaign_id, name=name).defer("plot").first()
    if row is None:
        raise unknown_record(name)
    return row, load_record(row)


def require_record(campaign: Campaign, name: str) -> None:
    if name not in record_names(campaign):
        raise Invalid.field("record", sentence(unknown_record(name)))


def is_in_use(record: MotionRecord) -> bool:
    return (
        (record.campaign.default_aftershock or {}).get("record") == record.name
        or record.checks.exists()
        or record.scenarios.exists()
    )
