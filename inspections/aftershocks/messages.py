"""Errors and warnings of the simulation, stored so that each reader gets their own language."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext, gettext_noop

from response_sim.record import RecordError, RecordWarning

UNKNOWN_RECORD = "unknown_record"
WORKER_FAILED = RecordError(
    "worker_failed", gettext_noop("The server tried several times and could not finish it.")
)


def unknown_record(name: str) -> RecordError:
    template = gettext_noop("This campaign has no record called “{name}”.")
    return RecordError(UNKNOWN_RECORD, template, {"name": name})


def lacking_record(error: Mapping[str, Any] | None) -> str | None:
    """The name of the record, if the lack of one is what this stored error reports."""
    return error["params"]["name"] if error and error["code"] == UNKNOWN_RECORD else None


def stored(message: RecordError | RecordWarning) -> dict[str, Any]:
    return {"code": message.code, "template": message.template, "params": message.params}


def sentence(message: Mapping[str, Any] | RecordError) -> str:
    parts = stored(message) if isinstance(message, RecordError) else message
    return gettext(parts["template"]).format(**parts["params"])
