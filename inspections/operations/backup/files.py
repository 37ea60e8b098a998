"""The photos, records and other files under MEDIA_ROOT."""

import filecmp
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings

from inspections.lib import disk
from inspections.lib.errors import Invalid
from inspections.operations.backup.archive import Damaged, Member, Writer, chunks_of
from inspections.operations.backup.rows import field_names
from inspections.operations.backup.schema import Models
from inspections.photos.files import FOLDER as PHOTOS
from inspections.photos.files import INCOMING

PREFIX = "files/"
NAMED_BY = (
    ("inspections.forecast", "grid_path"),
    ("inspections.import", "file_path"),
    ("inspections.motionrecord", "samples_path"),
    ("inspections.photo", "file_name"),
    ("inspections.photo", "thumbnail_name"),
    ("inspections.scenario", "grid_path"),
)
_STAGING = ".restoring"
_UNSAFE_PART = re.compile(r"[. ]*|.*[\\:\x00-\x1f].*", re.DOTALL)


def media_root() -> Path:
    return Path(settings.MEDIA_ROOT)


def photo_files() -> Iterator[Path]:
    """The one folder that is large, and whose files are never removed once a row names them."""
    return _walk(media_root() / PHOTOS, without=(INCOMING,))


def other_files() -> set[Path]:
    return set(_walk(media_root(), without=(PHOTOS, _STAGING)))


def add_file(writer: Writer, path: Path) -> bool:
    """Whether it was still there."""
    name = path.relative_to(media_root()).as_posix()
    if not is_safe(name):
        raise Invalid(f"{path} is not one of quaketag's files. Move it, then back up.")
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            writer.add(PREFIX + name, size, chunks_of(file, size))
    except FileNotFoundError:
        return False
    return True


@contextmanager
def staging_folder() -> Iterator[Path]:
    """A folder to restore into, inside MEDIA_ROOT since that may be a disk of its own."""
    folder = media_root() / _STAGING
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def stage(member: Member, staging: Path) -> None:
    """Stage a file unless it is already in place, as when only the database is moved."""
    name = member.name.removeprefix(PREFIX)
    draft, final = staging / name, media_root() / name
    try:
        disk.write_new(draft, member.chunks())
    except (FileExistsError, NotADirectoryError) as error:
        raise Damaged(f"it holds {member.name!r} twice") from error
    if final.is_file() and filecmp.cmp(draft, final, shallow=False):
        draft.unlink()
    elif final.exists() or any(folder.is_file() for folder in final.parents):
        raise Invalid(f"This installation is not empty: {final} is not the backup's file.")


def move_into_place(staging: Path) -> None:
    folders: set[Path] = set()
    for draft in _walk(staging):
        final = media_root() / draft.relative_to(staging)
        final.parent.mkdir(parents=True, exist_ok=True)
        shutil.move(draft, final)
        folders.update(final.parents)
    for folder in folders:
        disk.sync_folder(folder)


def count_missing(models: Models) -> int:
    """Count files that rows name and the disk lacks, as with a wrong QUAKETAG_DATA_DIR."""
    root, missing = media_root(), 0
    for label, field in NAMED_BY:
        if label in models and field in field_names(models[label]):
            names = models[label]._base_manager.exclude(**{field: ""}).values_list(field, flat=True)
            missing += sum(not (root / name).is_file() for name in names.iterator())
    return missing


def is_safe(name: str) -> bool:
    parts = name.split("/")
    return parts[0] != _STAGING and not any(map(_UNSAFE_PART.fullmatch, parts))


def _walk(folder: Path, without: tuple[str, ...] = ()) -> Iterator[Path]:
    """Unlike `os.walk`, this fails on a folder that it may not read, rather than leave it out."""
    try:
        entries = sorted(folder.iterdir())
    except FileNotFoundError:
        return
    for path in entries:
        if path.name in (*without, "lost+found"):
            continue
        if path.is_dir():
            yield from _walk(path)
        elif path.is_file():
            yield path
