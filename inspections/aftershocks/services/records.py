"""A campaign's ground-motion records."""

import unicodedata
from functools import partial
from pathlib import PurePath

from django.contrib.auth.models import User
from django.core.files.storage import default_storage
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from inspections.aftershocks import arrays
from inspections.aftershocks.descriptions import plot_record, record_summary
from inspections.aftershocks.messages import sentence
from inspections.aftershocks.selectors import is_in_use
from inspections.core.services.events import record_event
from inspections.jobs.queue import enqueue
from inspections.lib.errors import Invalid, Stale
from inspections.models.campaigns import Campaign
from inspections.models.jobs import Job
from inspections.models.records import MAX_NAME_LENGTH, MotionRecord
from response_sim import BUILTIN_RECORDS, OptionsNeeded, Record, RecordError, read_record
from response_sim.excitation import shaking_channels

MOST_RECORDS = 500
_FIELD_AT_FAULT = {
    "units_unknown": "units",
    "units_conflict": "units",
    "dt_impossible": "dt_s",
    "dt_conflict": "dt_s",
}


class AnswersNeeded(Invalid):
    """The file is a record, but leaves out what `problems` name."""

    code = "options_needed"


def read_upload(content: bytes, *, units: str | None, dt_s: float | None) -> Record:
    try:
        return read_record(content, units=units or None, dt_s=dt_s)
    except OptionsNeeded as error:
        asks = {
            "units": _("The file does not state its units. Choose them."),
            "dt_s": _("The file does not state its time step. Give it in seconds."),
        }
        raise AnswersNeeded(sentence(error), [(n, asks[n]) for n in error.needed]) from None
    except RecordError as error:
        given = {"units": units, "dt_s": dt_s}
        field = _FIELD_AT_FAULT.get(error.code, "file")
        raise Invalid.field(field if given.get(field) else "file", sentence(error)) from None


def name_for(file_name: str) -> str:
    return printable(PurePath(file_name).stem)[:MAX_NAME_LENGTH].strip() or "record"


def printable(text: str) -> str:
    return "".join(filter(str.isprintable, " ".join(unicodedata.normalize("NFC", text).split())))


def add_record(
    *, campaign: Campaign, actor: User | None, record: Record, name: str = "", file_name: str = ""
) -> MotionRecord:
    """Store it, and run the checks that were waiting for a record of this name."""
    name = printable(name) or name_for(file_name)
    taken = Invalid.field("name", _("The campaign already has a record of that name."))
    if name in BUILTIN_RECORDS or campaign.records.filter(name=name).exists():
        raise taken
    if len(name) > MAX_NAME_LENGTH:
        raise Invalid.field(
            "name", _("Use at most %(limit)s characters.") % {"limit": MAX_NAME_LENGTH}
        )
    if campaign.records.count() >= MOST_RECORDS:
        raise Invalid(_("A campaign can hold %(limit)s records.") % {"limit": MOST_RECORDS})
    try:
        shaking_channels(record)
        plot = plot_record(record)
    except RecordError as error:
        raise Invalid.field("file", sentence(error)) from None
    row = MotionRecord(
        campaign=campaign,
        name=name,
        file_name=printable(file_name)[-255:],
        samples_path=arrays.save_samples(record),
        samples_sha256=arrays.samples_sha256(record),
        summary=record_summary(record),
        plot=plot,
        uploaded_by=actor,
    )
    try:
        with transaction.atomic():
            row.save()
            record_event("record.added", campaign=campaign, actor=actor, after=_audit_details(row))
            enqueue("reopen_checks", [Job(campaign=campaign, payload={"after": 0, "record": name})])
    except IntegrityError:
        default_storage.delete(row.samples_path)
        raise taken from None
    return row


def remove_record(*, record: MotionRecord, actor: User) -> None:
    in_use = Stale(_("A check or a scenario uses this record, so it cannot be removed."))
    if is_in_use(record):
        raise in_use
    try:
        with transaction.atomic():
            record_event(
                "record.removed",
                campaign=record.campaign,
                actor=actor,
                before=_audit_details(record),
            )
            record.delete()
            transaction.on_commit(partial(default_storage.delete, record.samples_path))
    except IntegrityError:
        raise in_use from None


def _audit_details(record: MotionRecord) -> dict[str, str]:
    return {"name": record.name, "file": record.file_name, "sha256": record.samples_sha256}
