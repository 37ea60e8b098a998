import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from django.contrib.auth.models import User
from django.core.management.base import CommandParser

from inspections.core.access import Action, membership_for
from inspections.imports.readers.limits import MAX_FILE_BYTES
from inspections.imports.readers.messages import FileFault, RowNote
from inspections.imports.readers.options import FIELDS, ImportOptions
from inspections.imports.readers.outcome import Outcome, Progress
from inspections.imports.services.running import importing, record_outcome
from inspections.imports.services.uploads import abandon, checked_options, shown_name
from inspections.lib import json_input
from inspections.lib.errors import Invalid
from inspections.management.base import BaseQuaketagCommand, campaign_named, read_file
from inspections.management.terminal import progress_bar
from inspections.models.campaigns import Campaign
from inspections.models.imports import Import

LISTED_FOR_PEOPLE = 50
HINTS = {
    "columns": "--column FIELD=NAME, such as --column latitude=Y (or latitude= for none)",
    "private": "--private NAME, with the heading of a column",
    "encoding": "--encoding NAME, such as --encoding cp1254",
    "sheet": "--sheet NAME",
    "layer": "--layer NAME",
    "crs": "--crs CODE, such as --crs EPSG:32637 (or --column latitude= for addresses alone)",
    "dates": "--dates day_first, or --dates month_first",
    "header_row": "--header-row N",
    "coordinates": "--coordinates swap, or --coordinates as_given",
    "numbering": "--numbering same, or --numbering separate",
    "questions": "--mapping FILE, or the Import page",
    "kind": "--kind forms --user NAME",
}


class Command(BaseQuaketagCommand):
    help = "Import a building register from a spreadsheet or a GIS file. A second import updates."

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("file", help="a file, or - for standard input")
        add("--campaign", required=True, metavar="SLUG")
        add("--dry-run", action="store_true", help="report what would happen, and store nothing")
        add(
            "--column",
            action="append",
            default=[],
            metavar="FIELD=NAME",
            help=f"correct a guess; an empty NAME means none. Fields: {', '.join(FIELDS)}",
        )
        add(
            "--encoding",
            help="of a CSV file or Shapefile that does not say, such as cp1254 or cp932",
        )
        add(
            "--private",
            action="append",
            default=[],
            metavar="NAME",
            help="make a column private before any row is stored; may be repeated",
        )
        add("--sheet", metavar="NAME")
        add("--layer", metavar="NAME", help="of a GeoPackage or a ZIP, or a folder of a KML file")
        add("--crs", metavar="CODE", help="the coordinate system, such as EPSG:32637")
        add("--dates", choices=["day_first", "month_first"], help="settles 03/02/2026")
        add("--header-row", type=int, metavar="N", help="0 if there is no header")
        add("--decimal", choices=["point", "comma"], help="settles a count such as 1.200")
        add("--coordinates", choices=["as_given", "swap"], help="where they look swapped")
        add(
            "--numbering",
            choices=["same", "separate"],
            help="whether register numbers already in use mean the same buildings",
        )
        add(
            "--unmatched",
            choices=["hold", "add"],
            help="whether a paper form that matches no building is held for a person, or adds one",
        )
        add("--kind", choices=Import.Kind.values, default="buildings", help="what the file holds")
        add("--user", metavar="NAME", help="the coordinator who imports; paper forms need one")
        add(
            "--mapping", metavar="FILE", help="for another tool's inspections: `questions`, as JSON"
        )

    def handle(self, *arguments: Any, **given: Any) -> None:
        campaign = campaign_named(given["campaign"])
        source = Import(
            campaign=campaign,
            kind=given["kind"],
            status=Import.Status.RUNNING,
            file_name=shown_name(given["file"]),
            options=_options(given),
            created_by=_user(campaign, given),
        )
        dry_run = given["dry_run"]
        source = source if dry_run else _killed_earlier(source) or source
        try:
            with (
                _opened(given["file"]) as file,
                _showing_progress() as progress,
                importing(source=source, file=file, dry_run=dry_run, progress=progress) as outcome,
            ):
                outcome.notes = notes = list(outcome.notes)
                if not dry_run:
                    record_outcome(source=source, outcome=outcome)
        except FileFault as fault:
            hint = f" Use {HINTS[fault.option]}." if fault.option else ""
            raise Invalid(fault.message + hint) from fault
        finally:
            if source.pk and source.status == Import.Status.RUNNING:
                abandon(source=source)
        id = None if dry_run else str(source.uuid)
        self.report(_as_json(outcome, notes, id), _for_people(outcome, notes, source, dry_run))


def _killed_earlier(source: Import) -> Import | None:
    """The same command's record, if it was cut short. It goes on, so one undo does for both."""
    alike = {name: getattr(source, name) for name in ("kind", "file_name", "created_by")}
    unfinished = source.campaign.imports.filter(status=Import.Status.RUNNING, file_path="", **alike)
    return next((each for each in unfinished if each.options == source.options), None)


def _options(given: dict[str, Any]) -> dict[str, Any]:
    columns = {}
    for choice in given["column"]:
        field, equals, name = choice.partition("=")
        if not equals or field not in FIELDS:
            raise Invalid(f"--column takes FIELD=NAME, where FIELD is one of: {', '.join(FIELDS)}.")
        columns[field] = name
    options = {name: given.get(name) for name in ImportOptions.model_fields} | {"columns": columns}
    options["private"] = dict.fromkeys(given["private"], True)
    if given.get("mapping"):
        content = read_file(given["mapping"], limit_bytes=json_input.MAX_BODY_BYTES)
        options["questions"] = json_input.parse(json_input.decode(content))
    return checked_options(options)


def _user(campaign: Campaign, given: dict[str, Any]) -> User | None:
    if not given["user"] and given["kind"] not in Import.OF_FORMS:
        return None
    name = given["user"] or ""
    user = User.objects.filter(username=name).first() if name.isprintable() else None
    if user is None:
        raise Invalid("--user must name a coordinator of the campaign.")
    return membership_for(user, campaign.slug, Action.MANAGE).user


@contextmanager
def _opened(name: str) -> Iterator[IO[bytes]]:
    with ExitStack() as stack:
        try:
            file = sys.stdin.buffer if name == "-" else stack.enter_context(Path(name).open("rb"))
        except OSError as error:
            raise Invalid(f"Cannot read {name}: {error.strerror}.") from error
        if file.seekable():
            yield file
            return
        copy = stack.enter_context(tempfile.TemporaryFile())
        while copy.tell() <= MAX_FILE_BYTES and (chunk := file.read(2**20)):
            copy.write(chunk)
        yield copy


@contextmanager
def _showing_progress() -> Iterator[Progress]:
    with progress_bar() as bar:
        task = bar.add_task("Importing", total=1)
        yield lambda share: bar.update(task, completed=share)


def _as_json(outcome: Outcome, notes: list[RowNote], id: str | None) -> dict[str, Any]:
    def listed(chosen: Iterable[RowNote]) -> list[dict[str, Any]]:
        return [{"row": item.row, "reason": item.reason, "code": item.note.code} for item in chosen]

    return outcome.counts | {
        "id": id,
        "rejected": listed(item for item in notes if item.rejected),
        "held": listed(item for item in notes if item.held),
        "warnings": listed(item for item in notes if not item.rejected),
        "notices": [str(notice) for notice in outcome.notices],
        "columns": outcome.columns,
        "dry_run": id is None,
    }


def _for_people(outcome: Outcome, notes: list[RowNote], source: Import, dry_run: bool) -> str:
    counts = outcome.counts
    lines = [
        f"Read {outcome.rows:,} rows: {outcome.imported:,} imported, {outcome.located:,} located, "
        f"{outcome.rows - outcome.imported - outcome.held:,} rejected."
        + f" {outcome.held:,} held for a person, on the Import page."
        * bool(outcome.held),
        f"{outcome.added:,} new, {outcome.updated:,} updated, {counts['unchanged']:,} unchanged.",
        *(f"  {field}: from the column {name!r}" for field, name in outcome.columns.items()),
        *map(str, outcome.notices),
    ]
    ordered = sorted(notes, key=lambda item: not item.rejected)
    lines += [
        f"Row {item.row} {item.outcome.lower()}: {item.note}"
        for item in ordered[:LISTED_FOR_PEOPLE]
    ]
    if len(notes) > LISTED_FOR_PEOPLE:
        lines.append(f"{len(notes) - LISTED_FOR_PEOPLE:,} more are listed by --json.")
    if dry_run:
        return "\n".join([*lines, "This was a dry run: nothing was stored."])
    undoing = f"The import's id is {source.uuid}. To undo it, open {source.get_absolute_url()}"
    return "\n".join([*lines, undoing])
