"""Units of acceleration, as people and agencies spell them."""

import re
import unicodedata

from response_sim.readers.messages import excerpt, refusal
from response_sim.record import G_M_S2, RecordError

M_S2_PER_UNIT = {
    "g": G_M_S2,
    "cm/s2": 0.01,
    "m/s2": 1.0,
    "mm/s2": 0.001,
    "um/s2": 1e-6,
    "nm/s2": 1e-9,
    "in/s2": 0.0254,
    "ft/s2": 0.3048,
    "mg": G_M_S2 / 1000,
    "%g": G_M_S2 / 100,
    "g/10": G_M_S2 / 10,
}
_ALIASES = {
    "gal": "cm/s2",
    "gals": "cm/s2",
    "ガル": "cm/s2",
    "g's": "g",
    "millig": "mg",
    "milli-g": "mg",
    "pctg": "%g",
}
_LENGTH = r"(nm|um|mm|cm|m|in|ft)(?:ch|ches)?"
_SECOND = r"(?:seconds?|secs?|sn|s)"
_ACCELERATION = re.compile(rf"{_LENGTH}(?:[/_]{_SECOND}(?:2|s|/{_SECOND})|s-2|ps2)")
_VELOCITY = re.compile(rf"{_LENGTH}(?:/{_SECOND}|s-1)|kine")


def _compact(spelling: str) -> str:
    folded = unicodedata.normalize("NFKC", spelling).lower().replace("−", "-").replace("μ", "u")
    return re.sub(r"[\s^*.·]", "", folded)


def acceleration_unit(spelling: str) -> str | None:
    """The key in M_S2_PER_UNIT that the whole of `spelling` means, if any."""
    compact = _compact(spelling)
    if match := _ACCELERATION.fullmatch(compact):
        return f"{match[1]}/s2"
    return compact if compact in M_S2_PER_UNIT else _ALIASES.get(compact)


def known_unit(spelling: str) -> str:
    if unit := acceleration_unit(spelling):
        return unit
    raise _unknown(spelling)


def _unknown(spelling: str) -> RecordError:
    known = ", ".join(["gal", *M_S2_PER_UNIT])
    return refusal("units_unknown", units=excerpt(spelling), known=known)


def refuse_other_unit(spelling: str, line: int) -> None:
    """Refuse a unit that belongs to velocity, displacement or a recorder's raw output."""
    compact = _compact(spelling)
    if _VELOCITY.fullmatch(compact):
        raise refusal("velocity", line=line)
    if re.fullmatch(_LENGTH, compact):
        raise refusal("displacement", line=line)
    if re.fullmatch(r"(?:digital)?(?:counts?|cnts)|(?:milli)?volts?", compact):
        raise _unknown(spelling)
