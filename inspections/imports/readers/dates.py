"""Dates as people write them. Whether 03/02 is in February is settled by its column."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime, time, timedelta
from typing import NamedTuple

from inspections.imports.readers.cells import Cell
from inspections.imports.readers.messages import FileFault, Note, RowFault, note
from inspections.imports.readers.numbers import tidy
from inspections.lib.text import fold

MAX_LENGTH = 60

_MONTHS = """january february march april may june july august september october november december
    ocak subat mart nisan mayis haziran temmuz agustos eylul ekim kasim aralik""".split()  # noqa: SIM905
_MONTH_NUMBERS = {
    name: index % 12 + 1 for index, month in enumerate(_MONTHS) for name in (month, month[:3])
} | {"sept": 9}
_REIWA = re.compile(r"\A(?:令和|r) ?(\d{1,2})(?=[年./])")
REIWA_YEAR_ZERO = 2018
# A date that has lost its format is Excel's count of days. These run from 2009 to 2064.
_SERIAL = re.compile(r"[45]\d{4}(?:[.,]\d+)?")
_SERIAL_ZERO = datetime.fromisoformat("1899-12-30")
# ArcGIS counts milliseconds since 1970, in UTC. These run from 2001 to 2065.
_EPOCH_MS = re.compile(r"[12]\d{12}")
_DATE = re.compile(
    r"(\d{1,4}|[a-z]{3,9})(?:[./年-] ?| )(\d{1,2}|[a-z]{3,9})(?:[./月,-] ?| )(\d{1,4})[日.]?"
    r"(?:(?:,? |(?<=日))(\d{1,2})[:.時](\d\d)分?(?::(\d\d))?(?: ?([ap])\.?m\.?)?)?"
)


class _Readings(NamedTuple):
    """None where that order gives no date."""

    day_first: datetime | None
    month_first: datetime | None


class DateReader:
    """Reads the dates of one column. `order` is the option `dates`; `sample` settles it otherwise.

    Raises `FileFault` to ask, if that leaves half of the sample or more in doubt.
    """

    def __init__(self, sample: Iterable[Cell], order: str | None = None) -> None:
        # Whether a time with no offset is in UTC, and not in the campaign's time zone.
        self.is_utc = False
        found = [(cell, _readings(cell)) for cell in sample if cell != ""]
        self._dates = [readings for _, readings in found if any(readings)]
        self._shown = {
            "day_first" if each.day_first else "month_first"
            for each in self._dates
            if not all(each)
        }
        self.order = order or (min(self._shown) if len(self._shown) == 1 else None)
        doubtful = [cell for cell, (one, other) in found if one and other and one != other]
        if not self.order and doubtful and 2 * len(doubtful) >= len(self._dates):
            raise FileFault("which_date_order", option="dates", value=doubtful[0])

    def read(self, cell: Cell) -> str:
        """The moment in ISO 8601. Raises `RowFault` if it is none, or is in doubt."""
        readings = _readings(cell)
        if not (moments := [moment for moment in readings if moment]):
            raise RowFault("bad_date", value=cell)
        if moments[0] != moments[-1] and not self.order:
            raise RowFault("bad_date", value=cell)
        moment = moments[-1 if self.order == "month_first" else 0]
        if self.is_utc and not moment.tzinfo and moment.time() != time():
            moment = moment.replace(tzinfo=UTC)
        return moment.isoformat()

    def workbook_notices(self) -> list[Note]:
        """Excel takes 03/02 for a date in its own order, and leaves 25/02 as text if it is none."""
        taken = [one for one, other in self._dates if one and one == other and one.day != one.month]
        if self._shown and taken and all(moment.day <= 12 for moment in taken):
            return [note("dates_turned", value=taken[0].date().isoformat())]
        return []


def _readings(cell: Cell) -> _Readings:
    text = tidy(str(cell)[:MAX_LENGTH])
    if _SERIAL.fullmatch(text):
        seconds = round(float(text.replace(",", ".")) * 86_400)
        return _Readings(*[_SERIAL_ZERO + timedelta(seconds=seconds)] * 2)
    if _EPOCH_MS.fullmatch(text):
        return _Readings(*[datetime.fromtimestamp(int(text) // 1000, UTC)] * 2)
    plain = _REIWA.sub(lambda era: str(REIWA_YEAR_ZERO + int(era[1])), fold(text))
    if not (found := _DATE.fullmatch(plain)):
        with suppress(ValueError):
            return _Readings(*[datetime.fromisoformat(text)] * 2)
        return _Readings(None, None)
    first, second, third = found.groups()[:3]
    if len(first) == 4 and first.isdecimal():
        return _Readings(*[_moment(first, second, third, found)] * 2)
    if len(third) == 2 and second.isalpha():
        third = f"20{third}"
    # Japan writes 23/02/03 with the year first, so two digits do not say which is the year.
    if len(third) != 4:
        return _Readings(None, None)
    readings = _Readings(_moment(third, second, first, found), _moment(third, first, second, found))
    if first.isalpha() or second.isalpha():
        return _Readings(*[readings.day_first or readings.month_first] * 2)
    return readings


def _moment(year: str, month: str, day: str, found: re.Match[str]) -> datetime | None:
    hour, minute, second = (int(part or 0) for part in found.groups()[3:6])
    if found[7] and hour <= 12:
        hour = hour % 12 + 12 * (found[7] == "p")
    with suppress(ValueError):
        date = f"{int(year):04}-{_MONTH_NUMBERS.get(month) or int(month):02}-{int(day):02}"
        return datetime.fromisoformat(f"{date}T{hour:02}:{minute:02}:{second:02}")
    return None
