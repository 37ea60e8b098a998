import json
from collections.abc import Iterator
from itertools import count, islice
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from rich.table import Column, Table

from inspections.aftershocks.arrays import samples_sha256
from inspections.aftershocks.messages import sentence
from inspections.aftershocks.selectors import ranking, record_names, row_json
from inspections.aftershocks.services.records import add_record, name_for
from inspections.aftershocks.services.scenario_runs import run_here
from inspections.aftershocks.services.scenarios import cancel_scenario, start_scenario
from inspections.jobs import runner
from inspections.jobs.kinds import TAGS
from inspections.lib.errors import Invalid
from inspections.management import motions, terminal
from inspections.management.base import BaseQuaketagCommand, campaign_named
from inspections.models.campaigns import Campaign
from inspections.models.records import MAX_NAME_LENGTH
from inspections.models.scenarios import Scenario, Unranked
from response_sim import Record
from response_sim.shakemap import ShakeMap
from scoring.rounding import shown_down

SCORING_WAIT_S = 60
_OPTIONS = {"scale": "--scale", "pga_g": "--pga-g", "record": "--record"}


class Command(BaseQuaketagCommand):
    help = "Rank a campaign's buildings against an aftershock. It changes no tag."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "shaking",
            metavar="GRID_OR_RECORD",
            help="a ShakeMap grid.xml, a record's file, wave_s, wave_l or a campaign's record",
        )
        parser.add_argument("--campaign", required=True, metavar="SLUG")
        parser.add_argument("--record", help="with a grid, the record to scale (wave_s)")
        parser.add_argument("--name", default="", help="as the pages will list it")
        parser.add_argument(
            "--top", type=int, default=25, metavar="N", help="rows of the table (25)"
        )
        motions.add_reading_options(parser)
        motions.add_strength_options(parser)

    def handle(self, **given: Any) -> None:
        campaign = campaign_named(given["campaign"])
        try:
            scenario = _start(campaign, given)
        except Invalid as refusal:
            named = [(_OPTIONS.get(path, ""), text) for path, text in refusal.problems]
            raise Invalid(refusal.message, named) from None
        _finish(scenario)
        if not self.wants_json:
            self.stdout.write(_text(scenario, max(given["top"], 0)))
            return
        # Row by row, so that a million buildings need no more memory than a thousand.
        head = json.dumps({"id": str(scenario.uuid), "counts": scenario.counts})
        self.stdout.write(f'{head[:-1]}, "buildings": [', ending="")
        for index, row in enumerate(_rows(scenario)):
            self.stdout.write(f"{', ' if index else ''}{json.dumps(row)}", ending="")
        self.stdout.write("]}")


def _start(campaign: Campaign, given: dict[str, Any]) -> Scenario:
    shaking = _read(campaign, given["shaking"], given)
    strength = {"scale": given["scale"], "pga_g": given["pga_g"]}
    grid = shaking if isinstance(shaking, ShakeMap) else None
    if grid and any(strength.values()):
        raise Invalid("A grid sets the strength of the shaking: leave out --scale and --pga-g.")
    if not grid and given["record"]:
        raise Invalid("--record goes with a grid, and this is already a record.")
    record = _read(campaign, given["record"] or "wave_s", given) if grid else shaking
    if not isinstance(record, str):
        raise Invalid("--record must be a record, not a grid.")
    if not grid and not any(strength.values()):
        strength["scale"] = 1.0
    # Inspections that arrived just before the server stopped would count as not made.
    runner.drain(TAGS, for_s=SCORING_WAIT_S)
    return start_scenario(
        campaign=campaign, actor=None, record=record, grid=grid, name=given["name"], **strength
    )


def _read(campaign: Campaign, name: str, given: dict[str, Any]) -> ShakeMap | str:
    """A grid, or the name that the record has in the campaign."""
    if name in record_names(campaign) and not Path(name).is_file():
        return name
    motion = motions.read_motion(name, units=given["units"], dt_s=given["dt"])
    return _keep(campaign, motion, Path(name).name) if isinstance(motion, Record) else motion


def _keep(campaign: Campaign, record: Record, file_name: str) -> str:
    """The scenario's page shows its record, so a file joins the campaign's: once."""
    if same := campaign.records.filter(samples_sha256=samples_sha256(record)).first():
        return same.name
    stem, taken = name_for(file_name)[: MAX_NAME_LENGTH - 5], record_names(campaign)
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    name = next(name for name in names if name not in taken)
    add_record(campaign=campaign, actor=None, record=record, name=name, file_name=file_name)
    return name


def _finish(scenario: Scenario) -> None:
    with terminal.progress_bar() as bar:
        task = bar.add_task("")

        def show(now: Scenario) -> None:
            description = now.get_status_display()
            bar.update(task, description=description, completed=now.done, total=now.total)

        try:
            run_here(scenario, show)
        except KeyboardInterrupt:
            cancel_scenario(scenario=scenario, actor=None)
    if scenario.error:
        raise Invalid(sentence(scenario.error))
    if scenario.status != Scenario.Status.DONE:
        raise CommandError("The scenario was cancelled.")


def _rows(scenario: Scenario) -> Iterator[dict[str, Any]]:
    rows = ranking(scenario, "margin").select_related("building")
    names = ("uuid", "name", "address", "external_id")
    own = [field.name for field in rows.model._meta.concrete_fields]
    return map(row_json, rows.only(*own, *(f"building__{name}" for name in names)).iterator())


def _text(scenario: Scenario, top: int) -> str:
    counts = scenario.counts or {}
    numbers = (Column(name, justify="right") for name in ("Peak (g)", "Margin"))
    table = Table("Building", "Tag", *numbers, "Strength")
    for row in islice(_rows(scenario), min(top, counts["ranked"])):
        table.add_row(
            "".join(filter(str.isprintable, row["name"])),
            row["tag"] or "none",
            f"{row['pga_g']:.2f}",
            f"{shown_down(row['margin'], 2):.2f}",
            "assumed" if "yield_coefficient" in row["assumed"] else "",
        )
    return terminal.terminal_text(
        scenario.name,
        table,
        f"Ranked: {counts['ranked']} of {counts['buildings']} buildings, lowest margin first.",
        f"Margin under 1: {counts['under_1']}, of which {counts['in_use_under_1']} are in use.",
        *(
            f"Not ranked, and not known to be safe. {Unranked(reason).label}: {number}."
            for reason, number in counts["unranked"].items()
            if number
        ),
        f"The map and the whole list are at {scenario.get_absolute_url()}",
    )
