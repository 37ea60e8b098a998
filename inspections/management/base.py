"""What the commands share: `--json`, exit code 2 for bad input, and a ready database."""

import json
import os
import sys
from argparse import ArgumentTypeError
from io import TextIOWrapper
from pathlib import Path
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import OperationalError

from config.cli import BAD_INPUT
from inspections.lib.errors import Invalid, NotFound, Refusal, TooLarge
from inspections.lib.text import check_text
from inspections.models.campaigns import Campaign
from inspections.operations.database import prepare_database


class BaseQuaketagCommand(BaseCommand):
    requires_system_checks: Any = []
    suppressed_base_arguments = {
        *("--version", "--verbosity", "--settings", "--pythonpath", "--traceback"),
        *("--no-color", "--force-color", "--skip-checks"),
    }
    needs_database = True
    wants_json = False

    def create_parser(self, prog_name: str, subcommand: str, **options: Any) -> CommandParser:
        parser = super().create_parser(prog_name, subcommand, **options)
        parser.add_argument("--json", action="store_true", help="print JSON")
        return parser

    def execute(self, *arguments: Any, **options: Any) -> Any:
        self.wants_json = options.get("json", False)
        if isinstance(sys.stdout, TextIOWrapper):
            # Redirected output on Windows is in a code page that has no η.
            sys.stdout.reconfigure(errors="backslashreplace")
        try:
            # A file's name is the system's, and may hold bytes that are no text.
            check_text({name: v for name, v in options.items() if not _names_a_file(v)})
            if self.needs_database:
                prepare_database()
            return super().execute(*arguments, **options)
        except Refusal as refusal:
            raise CommandError(str(refusal), returncode=BAD_INPUT) from refusal
        except ImproperlyConfigured as error:
            raise CommandError(str(error), returncode=BAD_INPUT) from error
        except OperationalError as error:
            raise CommandError(f"The database cannot be used: {error}") from error

    def report(self, data: object, terminal_text: str) -> None:
        self.stdout.write(json.dumps(data) if self.wants_json else terminal_text)
        self.stdout.flush()


def _names_a_file(value: object) -> bool:
    return isinstance(value, str) and os.path.exists(value)  # noqa: PTH110


def campaign_named(slug: str) -> Campaign:
    campaign = Campaign.objects.filter(slug=slug).first() if slug.isascii() else None
    if campaign is None:
        known = ", ".join(Campaign.objects.order_by("slug").values_list("slug", flat=True))
        raise NotFound(f"There is no campaign {slug!r}. Campaigns: {known or 'none yet'}.")
    return campaign


def read_file(name: str, *, limit_bytes: int) -> bytes:
    """A named file, or standard input for `-`."""
    try:
        with open(0, "rb", closefd=False) if name == "-" else Path(name).open("rb") as file:
            content = file.read(limit_bytes + 1)
    except OSError as error:
        raise Invalid(f"Cannot read {name}: {error.strerror}.") from error
    if len(content) > limit_bytes:
        raise TooLarge(f"{name} is over the limit of {limit_bytes // 2**20} MiB.")
    return content


def port_number(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise ArgumentTypeError("expected a port from 1 to 65535")
    return int(text)
