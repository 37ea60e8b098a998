"""From a file, however it was saved, to numbered lines of text."""

import codecs
import os
import re
from pathlib import Path
from typing import NamedTuple

from response_sim.readers.messages import refusal

Source = bytes | str | os.PathLike[str]

MEGABYTE = 1_000_000
MAX_LINES = 600_000
MAX_LINE_CHARACTERS = 2_000

_ARCHIVES = (b"PK\x03\x04", b"\x1f\x8b", b"BZh", b"7z\xbc\xaf", b"Rar!", b"\xd0\xcf\x11\xe0")
_MARKS = {  # UTF-32 first: its little-endian mark begins with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_JAPANESE_WORD = re.compile("[\u3040-\u30ff\u4e00-\u9fff]{2}")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_PLAIN_CHARACTERS = {
    **{full_width: full_width - 0xFEE0 for full_width in range(0xFF01, 0xFF5F)},
    **str.maketrans("\u00a0\u202f\u3000−–²“”", '   --2""', "\ufeff\u200b"),
}


class Line(NamedTuple):
    number: int
    text: str


def load(source: Source, limit_bytes: int) -> bytes:
    """The bytes themselves, or those at a path, reading no further than the limit."""
    if isinstance(source, bytes):
        data = source
    else:
        try:
            with Path(source).open("rb") as file:
                data = file.read(limit_bytes + 1)
        except OSError as error:
            raise refusal("unreadable", reason=error.strerror or str(error)) from error
    if len(data) > limit_bytes:
        raise refusal("too_large", limit_mb=limit_bytes // MEGABYTE)
    return data


def decode(data: bytes) -> str:
    """Text with LF line ends, less the padding that DOS and tape programs left."""
    if data.startswith(_ARCHIVES):
        raise refusal("archive")
    text = data.decode(_encoding(data), errors="replace").rstrip("\x00\x1a")
    if data.startswith(b"%PDF") or _CONTROL.search(text):
        raise refusal("binary")
    text = text.removeprefix("\ufeff").replace("\x1a", "")
    if not text or text.isspace():
        raise refusal("empty")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    start = data[:200]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros) and start.count(0) <= len(zeros):
            return encoding
    # Numbers read alike in every legacy code page, so a wrong choice garbles only names.
    header = data[:4000]
    try:
        codecs.getincrementaldecoder("utf-8")().decode(header)
    except UnicodeDecodeError:
        japanese = _JAPANESE_WORD.search(header.decode("cp932", errors="replace"))
        return "cp932" if japanese else "cp1254"
    return "utf-8"


def numbered_lines(text: str) -> list[Line]:
    """The lines that hold something: a spreadsheet's row of empty cells does not."""
    if text.count("\n") > MAX_LINES:
        raise refusal("too_many_lines", limit=MAX_LINES)
    lines = []
    for number, line in enumerate(text.split("\n"), start=1):
        if len(line) > MAX_LINE_CHARACTERS:
            raise refusal("line_too_long", line=number, limit=MAX_LINE_CHARACTERS)
        line = (line if line.isascii() else line.translate(_PLAIN_CHARACTERS)).rstrip()
        if line.strip(' \t,;"'):
            lines.append(Line(number, line))
    if not lines:
        raise refusal("empty")
    return lines
