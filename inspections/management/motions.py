"""What the commands that read ground motions share. Refusals name the option to change."""

from argparse import ArgumentTypeError
from collections.abc import Iterator
from contextlib import contextmanager
from math import isfinite
from pathlib import Path

from django.core.management.base import CommandParser

from inspections.lib.errors import Invalid
from inspections.management.base import read_file
from response_sim import (
    BUILTIN_RECORDS,
    OptionsNeeded,
    Record,
    RecordError,
    builtin_record,
    read_record,
)
from response_sim.shakemap import MAX_SHAKEMAP_BYTES, ShakeMap, is_shakemap, read_shakemap

_OPTION_AT_FAULT = {
    "units": "--units",
    "dt_s": "--dt",
    "units_unknown": "--units",
    "units_conflict": "--units",
    "dt_impossible": "--dt",
    "dt_conflict": "--dt",
    "period_s": "--period",
    "yield_coefficient": "--yield-coefficient",
    "ultimate_ductility": "--ultimate-ductility",
    "damaged_to": "--damaged-to",
}


def positive(text: str) -> float:
    try:
        if isfinite(value := float(text)) and 1e-9 <= value <= 1e9:
            return value
    except ValueError:
        pass
    raise ArgumentTypeError(f"expected a positive number such as 0.5, not {text!r}")


def add_reading_options(parser: CommandParser) -> None:
    parser.add_argument("--units", metavar="U", help="if the file does not say: g, cm/s2, m/s2...")
    parser.add_argument(
        "--dt", type=positive, metavar="S", help="the time step, if the file does not say"
    )


def add_strength_options(parser: CommandParser) -> None:
    strength = parser.add_mutually_exclusive_group()
    strength.add_argument("--scale", type=positive, metavar="X", help="a factor on the record (1)")
    strength.add_argument("--pga-g", type=positive, metavar="G", help="scale it to this peak")


def read_motion(name: str, *, units: str | None, dt_s: float | None) -> Record | ShakeMap:
    """A file, or a built-in record where there is no file of that name."""
    if name in BUILTIN_RECORDS and not Path(name).is_file():
        return builtin_record(name)
    content = read_file(name, limit_bytes=MAX_SHAKEMAP_BYTES)
    with naming_options():
        if is_shakemap(content[:4096]):
            return read_shakemap(content)
        return read_record(content, units=units, dt_s=dt_s)


@contextmanager
def naming_options() -> Iterator[None]:
    try:
        yield
    except OptionsNeeded as error:
        options = " and ".join(_OPTION_AT_FAULT[name] for name in error.needed)
        raise Invalid(f"{error} Use {options}.") from None
    except RecordError as error:
        if error.code == "out_of_range":
            name = str(error.params["name"])
            params = error.params | {"name": _OPTION_AT_FAULT.get(name, name)}
            raise Invalid(error.template.format(**params)) from None
        option = _OPTION_AT_FAULT.get(error.code)
        raise Invalid(f"{error} Check {option}." if option else error) from None
