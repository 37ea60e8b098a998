"""What the titles and column headings of a plain file say about its numbers."""

import re

from response_sim.readers.header import (
    NUMBER,
    SEED_VERTICAL,
    Header,
    is_vertical,
    refuse_other_quantity,
)
from response_sim.readers.messages import refusal
from response_sim.readers.numbers import cells
from response_sim.readers.text import Line
from response_sim.readers.units import acceleration_unit, refuse_other_unit

_ACCELERATION = r"acc|ivme|加速度"
_TIME = r"(?:time|t|zaman|süre)(?![a-z])|時間|時刻"
_SPECTRAL = r"(?:period|periyot|freq|frekans|周期|振動数|p?s[adv](?![a-z]))"
_VERTICAL = rf"(?<![a-z])(?:vertical|u-?d|up|düşey|{SEED_VERTICAL})(?![a-z])|上下|鉛直"
# "Channel: HNZ", or a whole SEED name such as XX.NOW.00.HNZ.
_COMPONENTS = (
    r"\b(?:component|comp|channel|chan|bileşen) ?[:=] ?([^ ,;]+)",
    r"\b\w{1,2}[._]\w{1,5}[._][\w-]{0,2}[._](\w{3})\b",
)
_STATED_UNIT = r"^\W*(?:(?:data|amplitude|output) )?(?:units?|birim|単位) ?[:=] ?([^,;()]+)"
_BRACKETED = r"[(\[]([^()\[\]]+)[)\]]"
_UNIT_PLACES = (
    _BRACKETED,
    r"(?:units?|birim|単位)(?: of | ?[:=] ?| )([^,;()]+)",
    r"\bin ([^ ,;()]+)",
    r"\bacc[a-z]*[_ /]([^ ,;()]+)",
)
# "PGA (g): 0.3" gives the unit of the peak, and "(g) x 1000" is not g.
_NOT_THE_UNIT = r"pga|peak|max|最大|[x×*] ?10"


class Captions:
    def __init__(self, lines: list[Line], columns: int) -> None:
        self._header = Header(lines)
        # A row of names may have a row of units beneath it.
        rows = [(line, _headings(line.text)) for line in lines[-2:]]
        self._rows = [(line, row) for line, row in rows if len(row) == columns]
        self.time_is_last = columns == 2 and any(
            _starts(_TIME, last) and not _starts(_TIME, first) for _, (first, last) in self._rows
        )
        value, time = (0, -1) if self.time_is_last else (-1, 0)
        self._value_headings = [Line(line.number, row[value]) for line, row in self._rows]
        self._time_heading = " ".join(row[time] for _, row in self._rows)

    @property
    def title(self) -> str:
        lines = self._header.lines
        return lines[0].text.lstrip("#% ") if len(lines) > 1 or (not self._rows and lines) else ""

    @property
    def unit(self) -> str | None:
        """The unit, if the captions name one and only one."""
        spellings = [heading.text for heading in self._value_headings]
        for _, text in [*self._value_headings, *self._header.lines]:
            if not re.search(_NOT_THE_UNIT, text, re.IGNORECASE):
                for place in _UNIT_PLACES:
                    spellings += re.findall(place, text, re.IGNORECASE)
        units = {acceleration_unit(spelling) for spelling in spellings} - {None}
        return units.pop() if len(units) == 1 else None

    @property
    def dt_s(self) -> float | None:
        name = r"\b(?:dt|time ?step|sampling interval)"
        if step := self._header.find(rf"{name} ?(?:\((m?s)(?:ec)?\))? ?[:=] ?({NUMBER}) ?(m)?"):
            in_milliseconds = "m" in (step.text(1) + step.text(3)).lower()
            return step.positive(2) / (1000 if in_milliseconds else 1)
        rate_hz = self._header.positive(rf"sampl\w+ (?:rate|frequency) ?[:=] ?({NUMBER}) ?Hz")
        return 1 / rate_hz if rate_hz else None

    @property
    def count(self) -> int:
        return int(self._header.positive(r"\bNPTS ?[:=] ?(\d+)") or 0)

    @property
    def time_unit_s(self) -> float:
        milliseconds = r"(?<![a-z])(?:ms|msec|milliseconds?)(?![a-z])"
        return 0.001 if re.search(milliseconds, self._time_heading, re.IGNORECASE) else 1.0

    @property
    def vertical(self) -> bool:
        return any(is_vertical(self._header.text(place)) for place in _COMPONENTS) or any(
            re.search(_VERTICAL, text, re.IGNORECASE) for _, text in self._value_headings
        )

    def refuse_other_quantities(self) -> None:
        for line, row in self._rows:
            if any(_starts(_SPECTRAL, heading) for heading in row):
                raise refusal("spectrum", line=line.number)
        for heading in self._value_headings:
            if not re.search(_ACCELERATION, heading.text, re.IGNORECASE):
                refuse_other_quantity(heading.text, heading)
            for spelling in [heading.text, *re.findall(_BRACKETED, heading.text)]:
                refuse_other_unit(spelling, heading.number)
        if not self.unit and (stated := self._header.find(_STATED_UNIT)):
            refuse_other_unit(stated.text(), stated.line.number)
        # A title may speak of the site's shear-wave velocity, or of a matched spectrum.
        if spectrum := self._header.find(r"^\W*(?:\w+ ){0,2}(?:response|fourier) spectr"):
            if not self._header.find(rf"\b(?:{_TIME})"):
                raise refusal("spectrum", line=spectrum.line.number)
        elif not self.unit and not self._header.find(_ACCELERATION):
            for line in self._header.lines:
                refuse_other_quantity(line.text, line)


def _headings(text: str) -> list[str]:
    """A row's cells, where "time (s)  acc (g)" is two of them."""
    text = text.lstrip("#% ")
    if "\t" in text:
        return [cell.strip('" ') for cell in text.split("\t") if cell.strip('" ')]
    return cells(re.sub(r"(?<=\w) (?=[(\[])", "", text))


def _starts(pattern: str, text: str) -> bool:
    return re.match(pattern, text, re.IGNORECASE) is not None
