"""The one reader of JSON that people and programs send us."""

import json
from typing import Any

from django.utils.translation import gettext as _

from inspections.lib.errors import Malformed, TooLarge

MAX_BODY_BYTES = 16 * 2**20
MAX_DEPTH = 32
# 2,000 for each of 500 inspections. A wrong value costs validation most of a kilobyte.
MAX_VALUES = 1_000_000

_BRACES_AS_BRACKETS = bytes.maketrans(b"{}", b"[]")
_ALL_BUT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_ALL_BUT_COMMAS = bytes(set(range(256)) - set(b'",'))


def decode(raw: bytes) -> str:
    """Decode UTF-8, -16 or -32, with or without a byte-order mark."""
    try:
        return raw.decode(json.detect_encoding(raw))
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise Malformed(
            _("Line %(line)s is not UTF-8 text. Save the file as UTF-8.") % {"line": line}
        ) from error


def parse(text: str, *, first_line: int = 1) -> Any:
    """Parse JSON. NaN passes, so that validation can refuse it by the name of its field."""
    if _too_deep(text):
        raise Malformed(_("The JSON nests more than %(limit)s deep.") % {"limit": MAX_DEPTH})
    if _too_many_values(text):
        message = _("The JSON holds more than %(limit)s values. Send it in parts.")
        raise TooLarge(message % {"limit": MAX_VALUES})
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise Malformed(
            _("This is not valid JSON at line %(line)s, column %(column)s: %(cause)s.")
            % {"line": first_line + error.lineno - 1, "column": error.colno, "cause": error.msg}
        ) from error
    except ValueError as error:
        raise Malformed(_("The JSON holds a number with too many digits.")) from error


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Letting the last of two answers win could hide a severe one."""
    result = dict(pairs)
    if len(result) < len(pairs):
        seen: set[str] = set()
        for key, _value in pairs:
            if key in seen:
                raise Malformed(_("The key %(key)s appears twice.") % {"key": ascii(key[:80])})
            seen.add(key)
    return result


def _unescaped(text: str) -> bytes:
    return text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")


def _too_many_values(text: str) -> bool:
    if len(text) < 2 * MAX_VALUES or text.count(",") < MAX_VALUES:
        return False
    marks = _unescaped(text).translate(None, _ALL_BUT_COMMAS).replace(b'""', b"")
    return sum(map(len, marks.split(b'"')[::2])) >= MAX_VALUES


def _too_deep(text: str) -> bool:
    structure = _unescaped(text).translate(_BRACES_AS_BRACKETS, _ALL_BUT_STRUCTURE)
    depth = 0
    for bracket in b"".join(structure.split(b'"')[::2]):
        depth += 1 if bracket == ord("[") else -1
        if not 0 <= depth <= MAX_DEPTH:
            return depth > 0
    return False
