"""From a file's bytes to its text."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from inspections.imports.readers.code_pages import likely_encodings
from inspections.imports.readers.messages import FileFault

CHUNK_BYTES = 2**20
SAMPLE_BYTES = 20_000

# Offered in the preview. The command and the API take any that Python knows.
ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Windows-1252 (English, Español, Français, Italiano…)",
    "cp1254": "Windows-1254 (Türkçe)",
    "cp1250": "Windows-1250 (Hrvatski, Polski, Română…)",
    "cp1251": "Windows-1251 (Български, Русский…)",
    "cp1253": "Windows-1253 (Ελληνικά)",
    "cp1256": "Windows-1256 (العربية)",
    "cp932": "Shift JIS (日本語)",
    "euc_jp": "EUC-JP (日本語)",
    "gb18030": "GB 18030 (简体中文)",
    "cp950": "Big5 (繁體中文)",
    "cp949": "EUC-KR (한국어)",
    "iso8859_2": "ISO 8859-2",
    "cp850": "DOS 850",
    "cp857": "DOS 857 (Türkçe)",
    "mac_roman": "Mac Roman",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(b"[\0-\x08\x0e-\x19\x1c\x1d\x1f]")
# What lies between delimiters, digits and spaces. None of these is a second byte in Shift JIS.
_PHRASE = re.compile(rb'[^\0-\x20",;:./]{1,200}')


def find_encoding(file: IO[bytes], chosen: str | None) -> tuple[str, bool]:
    """The encoding, in which the whole file is valid, and whether it is a guess."""
    file.seek(0)
    head = file.read(4096)
    marked = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    encoding = marked or _wide(head) or (chosen and known_encoding(chosen))
    if not encoding and len(_CONTROL.findall(head)) > 2 + len(head) // 100:
        raise FileFault("unknown_format")
    guessed = not encoding and _first_bad_line(file, "utf-8") is not None
    if not encoding and not guessed:
        return "utf-8", False
    encoding = encoding or _guess(file)
    if line := _first_bad_line(file, encoding):
        raise FileFault("wrong_encoding", option="encoding", row=line, name=encoding)
    return encoding, guessed


@contextmanager
def as_text(file: IO[bytes], encoding: str) -> Iterator[IO[str]]:
    """Read the file as text from its start, leaving it open."""
    file.seek(0)
    text = io.TextIOWrapper(file, encoding, newline="")
    try:
        yield text
    finally:
        if not file.closed:
            text.detach()


def known_encoding(name: str) -> str:
    try:
        # Python also has codecs that are not character sets.
        if "a,\\u0062.é".encode(name, "replace").decode(name)[:9] == "a,\\u0062.":
            codec = codecs.lookup(name).name
            if codec not in ("punycode", "unicode-escape", "utf-7"):
                return codec
    except (LookupError, ValueError):
        pass
    raise FileFault("unknown_encoding", option="encoding", name=name)


def _wide(head: bytes) -> str | None:
    """UTF-16 with no mark: digits and commas leave every other byte zero."""
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    return iter(lambda: file.read(CHUNK_BYTES), b"")


def _first_bad_line(file: IO[bytes], encoding: str) -> int | None:
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    try:
        for chunk in _chunks(file):
            line += decoder.decode(chunk).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object.count(b"\n", 0, error.start)
    except UnicodeError:
        return line
    return None


def _guess(file: IO[bytes]) -> str:
    sample = _sample(file)
    as_utf8 = sample.decode(errors="replace")
    faults = as_utf8.count("\ufffd")
    if sum(not letter.isascii() for letter in as_utf8) - faults > 2 * faults:
        return "utf-8"
    encodings, fits = likely_encodings(sample)
    if fits and len(encodings) == 1:
        return encodings[0]
    phrase = max((p for p in sample.split()[:2000] if not p.isascii()), key=len, default=b"")
    readings = (f"“{phrase.decode(name, 'replace')[:30]}” ({name})" for name in encodings[:4])
    raise FileFault("which_encoding", option="encoding", readings=", ".join(readings))


def _sample(file: IO[bytes]) -> bytes:
    """The distinct phrases that are not ASCII, and the first few that are."""
    phrases: dict[bytes, None] = {}
    size = 0
    for number, chunk in enumerate(_chunks(file)):
        chunk += file.readline(CHUNK_BYTES)
        if number == 0 or not chunk.isascii():
            for index, phrase in enumerate(_PHRASE.findall(chunk)):
                wanted = not phrase.isascii() or (number == 0 and index < 300)
                if wanted and len(phrase) < 200 and phrase not in phrases:
                    phrases[phrase] = None
                    size += len(phrase)
                    if size > SAMPLE_BYTES:
                        return b" ".join(phrases)
    return b" ".join(phrases)
