from typing import Any

from django.core.management.base import CommandParser
from rich.table import Table

from inspections.aftershocks.descriptions import peak_g
from inspections.lib.errors import Invalid
from inspections.management import motions, terminal
from inspections.management.base import BaseQuaketagCommand
from response_sim import Oscillator, Record, capacity
from scoring.rounding import shown_down


class Command(BaseQuaketagCommand):
    help = "Find how many times a record a building's model can take, before and after damage."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("record", metavar="RECORD", help="a file, wave_s or wave_l")
        for option, metavar, meaning in (
            ("--period", "S", "the uncracked period"),
            ("--yield-coefficient", "C", "lateral strength divided by weight"),
            ("--ultimate-ductility", "MU", "the ductility at the end of its capacity"),
        ):
            parser.add_argument(option, type=float, required=True, metavar=metavar, help=meaning)
        parser.add_argument(
            "--damaged-to", type=float, default=0.0, metavar="MU", help="reached in the mainshock"
        )
        motions.add_reading_options(parser)
        motions.add_strength_options(parser)

    def handle(self, **given: Any) -> None:
        record = motions.read_motion(given["record"], units=given["units"], dt_s=given["dt"])
        if not isinstance(record, Record):
            raise Invalid("This is a ShakeMap grid, not a record. Use it with 'quaketag scenario'.")
        with motions.naming_options(), terminal.progress_bar() as bar:
            task = bar.add_task("Searching for the capacity", total=None)
            found = capacity(
                record,
                Oscillator(
                    given["period"], given["yield_coefficient"], given["ultimate_ductility"]
                ),
                damaged_to=given["damaged_to"],
                progress=lambda done, total: bar.update(task, completed=done, total=total),
            )
        scale = given["pga_g"] / peak_g(record) if given["pga_g"] else given["scale"] or 1.0
        answer = {
            "margin": found.margin / scale,
            "undamaged_margin": found.undamaged_margin / scale,
            "r_dyn": found.r_dyn,
            "scale": scale,
            "pga_g": scale * peak_g(record),
            "channel": found.channel,
            "warnings": [str(warning) for warning in record.warnings],
        }
        self.report(answer, _text(answer))


def _text(answer: dict[str, Any]) -> str:
    table = Table(show_header=False)
    table.add_row("Margin", f"{shown_down(answer['margin'], 3):.3f}")
    table.add_row("Margin if undamaged", f"{shown_down(answer['undamaged_margin'], 3):.3f}")
    table.add_row("Share of the capacity left (R_dyn)", f"{answer['r_dyn']:.3f}")
    table.add_row("Aftershock", f"the record × {answer['scale']:.4g}, peak {answer['pga_g']:.3g} g")
    table.add_row("Governing channel", answer["channel"])
    verdict = "exceeds" if answer["margin"] < 1 else "is within"
    return terminal.terminal_text(
        table,
        f"The shaking {verdict} the model's capacity.",
        "The margin is how many times this aftershock the model can take.",
        *(f"Warning: {warning}" for warning in answer["warnings"]),
    )
