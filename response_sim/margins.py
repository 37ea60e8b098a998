"""How much of a record a building can take, before and after damage (Maeda and Kang, Eq 4)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from response_sim.errors import require_within
from response_sim.excitation import shaking_channels
from response_sim.oscillator import Oscillator
from response_sim.parallel import Progress, map_on_cores
from response_sim.record import Channel, Record

if TYPE_CHECKING:
    from response_sim.search import Search


@dataclass(frozen=True)
class Capacity:
    """Margins are factors on the record: under 1, it exceeds the oscillator's capacity.

    Each is the lowest of the horizontal channels. `channel` is the one that gives `margin`, and
    `reversed` says that it does so with its sign turned.
    """

    margin: float
    undamaged_margin: float
    r_dyn: float
    channel: str
    reversed: bool


def capacity(
    record: Record,
    oscillator: Oscillator,
    *,
    damaged_to: float = 0,
    progress: Progress | None = None,
) -> Capacity:
    """The smallest factor on the record, of either sign, that exhausts the oscillator's ductility.

    `damaged_to` is the ductility that the mainshock reached. At the ultimate ductility the
    building has already failed, and the margin is 0.
    """
    return governing_channel(record, oscillator, damaged_to, progress)[0]


def governing_channel(
    record: Record, oscillator: Oscillator, damaged_to: float, progress: Progress | None = None
) -> tuple[Capacity, "Search"]:
    """The capacity, and the search on the channel that gives it."""
    require_within("damaged_to", damaged_to, 0, oscillator.ultimate_ductility)
    channels = shaking_channels(record)

    def analyse(channel: Channel) -> tuple[float, str, "Search"]:
        search = start_search(channel, oscillator)
        return search.collapse_factor(damaged_to), channel.name, search

    analyses = map_on_cores(analyse, channels, progress)
    factor, name, search = min(analyses, key=lambda analysis: abs(analysis[0]))
    undamaged = min(each.collapse_factor(0) for _, _, each in analyses)
    return Capacity(abs(factor), undamaged, abs(factor) / undamaged, name, factor < 0), search


def start_search(channel: Channel, oscillator: Oscillator) -> "Search":
    """The one way in to the kernel, so that only those who run it wait for numba's import."""
    from response_sim.search import Search

    return Search(channel, oscillator)
