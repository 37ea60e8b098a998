"""Which placard is on a door, as a pure function of the placards that were posted there.

No tag, result or decision enters: only a visit to the door changes it.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from inspections.models.base import STRICTNESS
from inspections.models.inspections import CLOCK_TOLERANCE, is_clock_suspect


@dataclass(frozen=True)
class Posted:
    """One placard put up, or with the empty tag taken down. `dated` is by the device's clock."""

    tag: str
    user_id: int | None
    received_at: datetime
    dated: datetime | None
    with_inspection: bool = False
    # A correction keeps the date of its visit, though its placard may have gone up since.
    is_backdated: bool = False

    @property
    def earliest(self) -> datetime | None:
        if self.dated is None or is_clock_suspect(self.dated, self.received_at):
            return None
        return min(self.dated, self.received_at)

    @property
    def latest(self) -> datetime:
        return self.received_at if self.is_backdated else self.earliest or self.received_at


def on_the_door(placards: Sequence[Posted]) -> str:
    """The last one posted. Where that cannot be told, the mildest: someone then goes to look."""
    latest = _latest_of_each_kind(placards) if len(placards) > 1 else []
    last = [one for one in placards if not any(_follows(other, one) for other in latest)]
    return min((one.tag for one in last or placards), key=STRICTNESS.__getitem__, default="")


def _latest_of_each_kind(placards: Sequence[Posted]) -> list[Posted]:
    """Whatever any placard follows, one of these follows too. The last received comes first."""
    kinds = defaultdict(list)
    for one in placards:
        kinds[one.user_id, one.with_inspection, one.is_backdated, one.earliest is None].append(one)
    latest = {
        max(alike, key=clock)
        for alike in kinds.values()
        for clock in (lambda one: one.received_at, lambda one: one.earliest or one.received_at)
    }
    return sorted(latest, key=lambda one: one.received_at, reverse=True)


def _follows(later: Posted, earlier: Posted) -> bool:
    if _sent_in_turn(later, earlier) or not (later.earliest or later.with_inspection):
        return later.received_at > earlier.received_at
    # Two tablets' clocks may differ by some minutes, and so order nothing closer than that.
    two_clocks = (
        later.with_inspection and earlier.with_inspection and later.user_id != earlier.user_id
    )
    margin = CLOCK_TOLERANCE if two_clocks else timedelta()
    return later.earliest is not None and later.earliest > earlier.latest + margin


def _sent_in_turn(one: Posted, other: Posted) -> bool:
    """A tablet sends a posting in turn with its other work, which orders what no clock does."""
    return (
        one.user_id == other.user_id
        and not (one.with_inspection and other.with_inspection)
        and any(each.earliest is None or each.is_backdated for each in (one, other))
    )
