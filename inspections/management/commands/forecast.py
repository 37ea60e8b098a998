from typing import Any

from django.core.management.base import CommandParser
from rich.table import Column, Table

from inspections.forecast.refreshing import refresh
from inspections.forecast.selectors import forecast_json
from inspections.forecast.shakemaps import set_shakemap
from inspections.jobs import runner
from inspections.jobs.kinds import TAGS
from inspections.management import motions, terminal
from inspections.management.base import BaseQuaketagCommand, campaign_named, read_file
from response_sim.shakemap import MAX_SHAKEMAP_BYTES, read_shakemap

SCORING_WAIT_S = 60
MOST_DISTRICTS = 15


class Command(BaseQuaketagCommand):
    help = "Forecast a campaign's totals of red, yellow and green. It changes no tag."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--campaign", required=True, metavar="SLUG")
        parser.add_argument(
            "--shaking",
            metavar="GRID",
            help="the main shock's ShakeMap grid.xml, which the campaign then keeps",
        )

    def handle(self, **given: Any) -> None:
        campaign = campaign_named(given["campaign"])
        if given["shaking"]:
            content = read_file(given["shaking"], limit_bytes=MAX_SHAKEMAP_BYTES)
            with motions.naming_options():
                grid = read_shakemap(content)
            set_shakemap(campaign=campaign, actor=None, grid=grid)
        # Inspections that arrived just before the server stopped would count as not made.
        runner.drain(TAGS, for_s=SCORING_WAIT_S)
        refresh(campaign)
        answer = forecast_json(campaign, is_current=True)
        self.report(answer, _text(answer))


def _text(answer: dict[str, Any]) -> str:
    headings = ("Buildings", "Tagged", "Red", "Yellow", "Green")
    table = Table("", *(Column(heading, justify="right") for heading in headings))
    districts = answer["districts"] if len(answer["districts"]) > 1 else []
    rows: list[dict[str, Any]] = [{**answer, "name": "All"}, *districts[:MOST_DISTRICTS]]
    for row in rows:
        table.add_row(
            "".join(filter(str.isprintable, row["name"])),
            f"{row['buildings']:,}",
            f"{sum(row['tagged'].values()):,}",
            *(
                "{expected:,} ({low:,} to {high:,})".format(**row["totals"][tag])
                for tag in ("red", "yellow", "green")
            ),
        )
    return terminal.terminal_text(
        table,
        "Expected totals once every building is tagged, each with its 90 % range.",
        *(["--json lists every district."] if len(districts) > MOST_DISTRICTS else []),
        *([] if answer["shakemap"] else ["There is no ShakeMap: give one with --shaking."]),
    )
