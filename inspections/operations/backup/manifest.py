"""A backup's first member, which says what made it and what follows."""

import re
from datetime import UTC
from typing import Annotated, BinaryIO

from pydantic import AwareDatetime, BaseModel, Field, ValidationError

from config.version import __version__
from inspections.lib.errors import Invalid
from inspections.operations.backup import archive

NAME = "quaketag-backup.json.gz"
FORMAT_VERSION = 1
COUNTED = {f"{name}s": f"inspections.{name}" for name in ("campaign", "building", "inspection")}

Count = Annotated[int, Field(ge=0, lt=2**63)]


class Newer(Invalid):
    def __init__(self, release: str) -> None:
        super().__init__(
            f"The backup was made by a newer quaketag (it says {release!r:.40}) than this one "
            f"({__version__}). Upgrade, then restore it."
        )


class Table(BaseModel):
    fields: list[str]
    rows: Count
    # Kept so that the id of a deleted row, which a job may still name, is not given out again.
    last_id: Count


class Versions(BaseModel):
    """What every format must keep, so that any release can tell a newer one."""

    format_version: int
    release: str


class Manifest(Versions):
    created_at: AwareDatetime
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]


class Contents(BaseModel):
    """What the commands report."""

    created_at: AwareDatetime
    release: str
    campaigns: int
    buildings: int
    inspections: int
    files: int
    missing_files: int

    @classmethod
    def of(cls, manifest: Manifest, *, files: int, missing_files: int) -> "Contents":
        counts = {name: manifest.tables[label].rows for name, label in COUNTED.items()}
        counts |= {"files": files, "missing_files": missing_files}
        return cls(created_at=manifest.created_at, release=manifest.release, **counts)

    def __str__(self) -> str:
        return (
            f"campaigns {self.campaigns:,}, buildings {self.buildings:,}, "
            f"inspections {self.inspections:,}, files {self.files:,}, "
            f"as at {self.created_at.astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC"
        )


def is_backup(file: BinaryIO) -> bool:
    return archive.first_name(file) == NAME


def read_manifest(file: BinaryIO) -> Manifest:
    if not is_backup(file):
        raise Invalid(f"{file.name} is not a quaketag backup, or its start is damaged.")
    archive.check_seal(file)
    first = next(archive.members(file), None)
    content = first.unpacked() if first else b""
    try:
        versions = Versions.model_validate_json(content)
        later = _numbers(versions.release) > _numbers(__version__)
        if later or versions.format_version > FORMAT_VERSION:
            raise Newer(versions.release)
        return Manifest.model_validate_json(content)
    except ValidationError as error:
        raise archive.Damaged("its list of contents cannot be read") from error


def _numbers(release: str) -> list[int]:
    return [int(number) for number in re.findall(r"[0-9]{1,9}", release[:40])[:3]]
