from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from inspections.lib.errors import Invalid
from inspections.management.base import BaseQuaketagCommand
from inspections.operations.backup.restoring import restore


class Command(BaseQuaketagCommand):
    help = "Load a backup into an empty installation, on SQLite or PostgreSQL."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="made by 'quaketag backup'")

    def handle(self, *, file: Path, **options: Any) -> None:
        try:
            contents = restore(file)
        except OSError as error:
            raise Invalid(f"Cannot restore {file}: {error.strerror}.") from error
        if contents.missing_files:
            self.stderr.write(
                f"Warning: {contents.missing_files:,} photos or other files were already missing "
                "when this backup was made."
            )
        self.report(
            {"file": str(file), **contents.model_dump(mode="json")},
            f"Restored {file}: {contents}.\n"
            "Passwords, tokens and placards work as before. Everyone must sign in again.",
        )
