from typing import Any

from django.core.management.base import CommandParser
from rich.table import Column, Table

from inspections.aftershocks.descriptions import grid_summary, record_summary
from inspections.management.base import BaseQuaketagCommand
from inspections.management.motions import add_reading_options, read_motion
from inspections.management.terminal import terminal_text
from response_sim import G_M_S2, Record
from response_sim.shakemap import ShakeMap


class Command(BaseQuaketagCommand):
    help = "Describe an accelerogram or a ShakeMap grid."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file", metavar="FILE", help="a file, - for standard input, wave_s or wave_l"
        )
        add_reading_options(parser)

    def handle(self, *, file: str, units: str | None, dt: float | None, **options: Any) -> None:
        motion = read_motion(file, units=units, dt_s=dt)
        if isinstance(motion, Record):
            self.report(record_summary(motion), _record_text(motion))
            return
        grid = grid_summary(motion)
        # So that a program which reads `channels` finds a grid's size and peak there too.
        peaks = {"name": "PGA", "vertical": False, "dt_s": None}
        channel = peaks | {name: grid[name] for name in ("points", "pga_m_s2")}
        self.report(grid | {"channels": [channel]}, _grid_text(motion))


def _record_text(record: Record) -> str:
    numbers = ("Step (s)", "Points", "Length (s)", "Peak (m/s²)", "Peak (g)")
    table = Table("Channel", "Direction", *(Column(name, justify="right") for name in numbers))
    for channel in record.channels:
        table.add_row(
            channel.name,
            "vertical" if channel.vertical else "horizontal",
            f"{channel.dt_s:g}",
            str(channel.points),
            f"{channel.points * channel.dt_s:.1f}",
            f"{channel.pga_m_s2:.4g}",
            f"{channel.pga_m_s2 / G_M_S2:.3g}",
        )
    title = f"{record.format}: {record.description}" if record.description else record.format
    return terminal_text(title, table, *(f"Warning: {warning}" for warning in record.warnings))


def _grid_text(grid: ShakeMap) -> str:
    event, (west, south, east, north) = grid.event, grid.bounds
    table = Table(show_header=False)
    table.add_row("Event", event.description or event.id)
    table.add_row("Time", event.time)
    table.add_row("Magnitude", "" if event.magnitude is None else f"{event.magnitude:g}")
    table.add_row("Longitudes", f"{west:g} to {east:g}")
    table.add_row("Latitudes", f"{south:g} to {north:g}")
    table.add_row("Nodes", str(grid.latitudes.size * grid.longitudes.size))
    peaks_g = grid.pga_nodes_g
    table.add_row("Highest peak", "not given" if peaks_g is None else f"{peaks_g.max():.3g} g")
    table.add_row("Spectral acceleration at 0.3 s", "given" if grid.has_psa03 else "not given")
    return terminal_text("shakemap_grid", table)
