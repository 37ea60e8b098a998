"""Finding facts in the lines of text above the samples."""

import re
from dataclasses import dataclass

from response_sim.readers.messages import excerpt, refusal
from response_sim.readers.numbers import as_float, is_numeric
from response_sim.readers.text import Line
from response_sim.readers.units import known_unit, refuse_other_unit
from response_sim.record import RecordError

MAX_HEADER_LINES = 120
NUMBER = r"[-+]?+(?:\d++(?:[.,]\d++|\.)?+|[.,]\d++)(?:[eE][-+]?\d++)?+"

_QUANTITIES = {  # a velocity spectrum is a spectrum, so that comes first
    "spectrum": r"spectr|spektr|スペクトル",
    "velocity": r"veloc|\bvel(?![a-z])|\bh[ıi]z\b|(?<!加)速度",
    "displacement": r"displ|\bdisp?(?![a-z])|deplasman|yer ?değiştirme|変位",
}
# A SEED code is a band, an instrument and a direction. A location may be written on to it.
SEED_VERTICAL = r"(?:\d\d)?[BCDEFGHLMS][GHLNP][ZU](?:\d\w?|[A-Z]\d)?"
_VERTICAL = re.compile(
    rf"(?:UP|DOWN|DWN|DN|U-?D|U|V|VER|VRT|VERT|VERTICAL|Z)\d?|[56]00|{SEED_VERTICAL}", re.IGNORECASE
)


@dataclass(frozen=True)
class Field:
    """What a pattern matched, and on which line."""

    line: Line
    match: re.Match[str]

    def text(self, group: int = 1) -> str:
        return (self.match[group] or "").strip()

    def positive(self, group: int = 1) -> float:
        value = as_float(self.text(group))
        if value is None or not 1e-12 < value < 1e12:
            raise self.invalid()
        return value

    def unit(self, group: int = 1) -> str | None:
        refuse_other_unit(self.text(group), self.line.number)
        return known_unit(self.text(group)) if self.text(group) else None

    def invalid(self) -> RecordError:
        return refusal("header_invalid", line=self.line.number, text=excerpt(self.line.text, 80))


class Header:
    """Lines searched without regard to case, runs of spaces or a spreadsheet's padding."""

    def __init__(self, lines: list[Line]) -> None:
        self.lines = [
            Line(number, " ".join(text.replace('"', "").split()).strip(",; "))
            for number, text in lines[:MAX_HEADER_LINES]
        ]

    def find(self, pattern: str) -> Field | None:
        for line in self.lines:
            if match := re.search(pattern, line.text, re.IGNORECASE):
                return Field(line, match)
        return None

    def require(self, pattern: str, name: str) -> Field:
        if field := self.find(pattern):
            return field
        raise refusal("header_missing", field=name)

    def text(self, pattern: str) -> str:
        field = self.find(pattern)
        return field.text() if field else ""

    def positive(self, pattern: str) -> float | None:
        field = self.find(pattern)
        return field.positive() if field and field.text() else None

    def unit(self, pattern: str) -> str | None:
        field = self.find(pattern)
        return field.unit() if field else None


def split_header(lines: list[Line]) -> tuple[Header, list[Line]]:
    """The header, and the lines from the first row of numbers on."""
    for index, line in enumerate(lines[:MAX_HEADER_LINES]):
        if is_numeric(line):
            return Header(lines[:index]), lines[index:]
    raise refusal("truncated", line=lines[:MAX_HEADER_LINES][-1].number)


def refuse_other_quantity(text: str, line: Line) -> None:
    for code, words in _QUANTITIES.items():
        if re.search(words, text, re.IGNORECASE):
            raise refusal(code, line=line.number)


def is_vertical(component: str) -> bool:
    """Whether a component's name is one of those that agencies give the vertical."""
    return any(_VERTICAL.fullmatch(word.strip("-+")) for word in re.split(r"[\s_.]", component))
