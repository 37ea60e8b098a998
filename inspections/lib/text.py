import re
import unicodedata
from collections.abc import Iterator
from itertools import islice
from typing import Any

import orjson
from django.utils.translation import gettext as _

from inspections.lib.errors import Invalid

MOST_FAULTS = 100
MAX_KEY_SHOWN = 60

# NUL and half a surrogate pair: PostgreSQL can neither store nor compare these.
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")
# Letters with no decomposition that people still type as their plain neighbours.
_PLAIN_LETTERS = str.maketrans({"ı": "i", "ø": "o", "ł": "l", "đ": "d", "æ": "ae", "œ": "oe"})
_ACCENTS = dict.fromkeys(range(0x300, 0x370))


def caseless(text: str) -> str:
    """Text with no case or width. Which of I and İ goes with i depends on the language, so the
    dotted and dotless letters count as one. Other accents are kept: Ç is not C."""
    folded = unicodedata.normalize("NFKC", text).casefold()
    return folded.replace("ı", "i").replace("i\N{COMBINING DOT ABOVE}", "i")


def fold(text: str) -> str:
    """Text as search compares it: no case, Latin accents, width or extra spaces."""
    plain = unicodedata.normalize("NFKD", text).casefold().translate(_ACCENTS)
    return " ".join(unicodedata.normalize("NFC", plain).translate(_PLAIN_LETTERS).split())


def is_text(text: str) -> bool:
    return not _NOT_TEXT.search(text)


def check_text(value: object) -> None:
    """Refuse a string, or a key or string anywhere in a document, that cannot be stored."""
    if _is_plainly_text(value):
        return
    message = _("Expected plain text, without NUL or broken characters.")
    if faults := [(path, message) for path in islice(_faults(value, ""), MOST_FAULTS)]:
        raise Invalid.fields(faults)


def as_text(value: Any) -> Any:
    """A string or a document, with U+FFFD for each character that cannot be stored."""
    if isinstance(value, str):
        return _NOT_TEXT.sub("\N{REPLACEMENT CHARACTER}", value)
    if isinstance(value, dict):
        return {as_text(key): as_text(inner) for key, inner in value.items()}
    return [as_text(inner) for inner in value] if isinstance(value, list) else value


def _is_plainly_text(value: object) -> bool:
    """Far quicker than a walk: orjson refuses a surrogate, and spells a NUL in only one way."""
    try:
        return b"\\u0000" not in orjson.dumps(value)
    except TypeError:
        return False


def _faults(value: object, path: str) -> Iterator[str]:
    if isinstance(value, str):
        if not is_text(value):
            yield path
    elif isinstance(value, dict):
        for key, inner in value.items():
            name = "".join(c if c.isprintable() else "?" for c in str(key)[:MAX_KEY_SHOWN])
            inner_path = f"{path}.{name}" if path else name
            yield from _faults(inner, inner_path) if is_text(str(key)) else [inner_path]
    elif isinstance(value, list | tuple):
        for index, inner in enumerate(value):
            if isinstance(inner, str | dict | list | tuple):
                yield from _faults(inner, f"{path}[{index}]")
