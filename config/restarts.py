"""What `quaketag serve` has restarted. It is kept in a file, as the database may be the cause."""

import logging
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

from django.conf import settings
from pydantic import AwareDatetime, BaseModel, Field, TypeAdapter, ValidationError

logger = logging.getLogger(__name__)

MOST_KEPT = 20

Cause = Literal["died", "hung"]


class Restart(BaseModel):
    at: AwareDatetime
    process: str = Field(description="Such as `web` or `worker tags`.")
    cause: Cause


_RESTARTS = TypeAdapter(list[Restart])


def latest_restarts() -> list[Restart]:
    """Newest first."""
    try:
        return _RESTARTS.validate_json(_path().read_bytes())
    except (OSError, ValidationError):
        return []


def note(process: str, cause: Cause) -> None:
    restarts = [Restart(at=datetime.now(UTC), process=process, cause=cause), *latest_restarts()]
    draft = _path().with_suffix(".partial")
    try:
        draft.write_bytes(_RESTARTS.dump_json(restarts[:MOST_KEPT]))
        draft.replace(_path())
    except OSError as error:
        logger.warning("The restart was not noted for the status page: %s", error)


def _path() -> Path:
    return Path(settings.DATA_DIR, "restarts.json")
