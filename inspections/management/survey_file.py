"""A file of surveys: one JSON document, or JSON Lines."""

from collections.abc import Iterator

from inspections.core.documents import validated
from inspections.lib import json_input
from inspections.lib.errors import Invalid, Malformed, Refusal
from scoring import Survey


def read_surveys(content: bytes) -> list[Survey]:
    """Read every survey in a file, or refuse and name the first line at fault."""
    text = json_input.decode(content).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\n")
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if not lines:
        raise Invalid("The file is empty. Expected a survey in JSON, or one on each line.")
    if len(lines) > 1 and _is_whole(lines[0][1]):
        return list(_each_line(lines))
    return [validated(Survey, json_input.parse(text))]


def _is_whole(line: str) -> bool:
    try:
        json_input.parse(line)
    except Malformed:
        return False
    return True


def _each_line(lines: list[tuple[int, str]]) -> Iterator[Survey]:
    for number, line in lines:
        try:
            yield validated(Survey, json_input.parse(line, first_line=number))
        except Refusal as refusal:
            raise Invalid(f"Line {number}: {refusal.message}", refusal.problems) from None
