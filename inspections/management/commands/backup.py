from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser

from inspections.lib.errors import Invalid
from inspections.management.base import BaseQuaketagCommand
from inspections.operations.backup.writing import back_up


class Command(BaseQuaketagCommand):
    help = "Write the whole installation, photos included, to one file. It may be running."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="a new file, or an old backup")

    def handle(self, *, file: Path, **options: Any) -> None:
        try:
            contents = back_up(file)
        except OSError as error:
            at_fault = "" if ".partial" in str(error.filename or ".partial") else error.filename
            cause = ": ".join(filter(None, [at_fault, error.strerror]))
            raise Invalid(f"Cannot back up to {file}: {cause}.") from error
        if contents.missing_files:
            self.stderr.write(
                f"Warning: {contents.missing_files:,} photos or other files are missing from "
                f"{settings.MEDIA_ROOT}, and so from the backup. Check QUAKETAG_DATA_DIR."
            )
        self.report(
            {"file": str(file), **contents.model_dump(mode="json")},
            f"Backed up to {file}: {contents}.",
        )
