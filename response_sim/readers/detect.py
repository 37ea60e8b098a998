"""Telling a record's format from its content, and reading it."""

from collections.abc import Callable

from response_sim.readers import (
    afad,
    cosmos,
    csmip,
    cwa,
    esm,
    geonet,
    jma,
    knet,
    peer,
    plain,
    slist,
    smc,
)
from response_sim.readers.grid import is_shakemap
from response_sim.readers.header import Header
from response_sim.readers.messages import refusal
from response_sim.readers.numbers import last_number_is_cut
from response_sim.readers.text import MEGABYTE, Line, Source, decode, load, numbered_lines
from response_sim.readers.trace import Contents, to_record
from response_sim.readers.unread import refuse_unread_format
from response_sim.record import Record, RecordError

MAX_RECORD_BYTES = 32 * MEGABYTE

_READERS: dict[str, Callable[[list[Line]], Contents]] = {
    cosmos.SIGNATURE: cosmos.read,
    smc.SIGNATURE: smc.read,
    slist.SIGNATURE: slist.read,
    esm.SIGNATURE: esm.read,
    afad.SIGNATURE: afad.read,
    knet.SIGNATURE: knet.read,
    jma.SIGNATURE: jma.read,
    cwa.SIGNATURE: cwa.read,
    geonet.SIGNATURE: geonet.read,
    csmip.SIGNATURE: csmip.read,
    peer.SIGNATURE: peer.read,
}


def read_record(source: Source, *, units: str | None = None, dt_s: float | None = None) -> Record:
    """Read an accelerogram from its bytes or its path.

    `units` and `dt_s` supply what a file leaves out, and must agree with what it states.
    Raises OptionsNeeded when one of them is wanted, and RecordError for any other fault.
    """
    data = load(source, MAX_RECORD_BYTES)
    if is_shakemap(data):
        raise refusal("shakemap")
    refuse_unread_format(data)
    text = decode(data)
    lines = numbered_lines(text)
    header = Header(lines)
    read = next((read for mark, read in _READERS.items() if header.find(mark)), plain.read)

    last = lines[-1].number
    try:
        contents = read(lines)
    except RecordError as error:
        bad_row = error.code in ("not_a_number", "ragged_row")
        if bad_row and error.params["line"] == last and not text.endswith("\n"):
            raise refusal("truncated", line=last) from error
        raise
    if not text[-1].isspace() and last_number_is_cut(lines):
        raise refusal("truncated", line=last)
    return to_record(contents, units, dt_s)
