"""An address that is spread over several columns, joined in its own language's order."""

import re
from dataclasses import dataclass, field
from typing import Literal

from inspections.imports.readers.cells import Cell, is_placeholder, mostly, text_of
from inspections.imports.readers.messages import note
from inspections.imports.readers.tables import Table
from inspections.imports.readers.vocabulary import FOREIGN, STREETS, spellings, terms, words_of
from inspections.lib.text import fold

# In the order in which they are written, but for a house number that comes first. Model-written.
_HEADINGS = {
    "region": "都道府県, 都道府県名, 県名",
    "city": "市区町村, 市区町村名, 市町村, 市町村名, 市, 市名, 郡市区町村",
    "ward": "区, 区名, 行政区",
    "quarter": "mahalle, mahalle adi, mahallesi, mah, mahalle koy",
    "avenue": "cadde, cadde adi, bulvar, 大字, 大字名",
    "before": """
        street direction, street dir, st dir, direction, dir, pre dir, pre direction, prefix,
        pre directional, street prefix, st prefix, street pre dir, st pre dir, prefix direction,
        street pre direction, tipo via, tipo de via, dug, type voie, type de voie,
        tipo logradouro""",
    "street": STREETS,
    "kind": """
        street type, st type, str type, road type, street suffix, st suffix, suffix, suffix type,
        street name suffix, st pos typ, post type, street sfx, sokak turu, sokak tipi, yol tipi,
        yol turu, csbm tipi, csbm turu, 字, 小字, 字名, 小字名""",
    "after": """
        post dir, post direction, post directional, suffix direction, suffix dir, suf dir,
        street post dir, street post direction, st pos dir, quadrant""",
    "chome": "丁目",
    "number": "",
    "letter": """
        house number suffix, street number suffix, address number suffix, number suffix,
        add num suf, house letter, esponente, zusatz, hausnummernzusatz, 枝番, 支号""",
    "door": "号, 住居番号",
    "line": "address 2, address line 2, addr 2, adres 2, 住所2, 所在地2, 方書",
}
_PARTS = {
    "".join(words_of(heading)): part
    for part, headings in reversed(_HEADINGS.items())
    for heading in headings.split(",")
    if heading
}
# These also complete a column that is headed as the whole address.
_ENDINGS = ("chome", "letter", "door", "line")
_AREAS = ("region", "city", "ward", "quarter")
_COMPASS = re.compile(r"[nsew]{1,2}\.?|(north|south)?(east|west)?", re.I)

_HOUSE_NUMBER = re.compile(r"\d{1,6}(\.0| ?[/-]? ?[^\W\d]|[/-]\d{1,4})?")
_CJK = re.compile(r"[\u3040-\u9fff]")
_KINDS_FIRST = (
    r"street|st|road|rd|avenue|ave|lane|ln|drive|dr|way|court|ct|close|place|pl|boulevard|blvd"
    r"|terrace|crescent|square|rue|chemin|impasse"
)
_KINDS_LAST = (
    r"sokak|sokagi|sok|sk|cadde|caddesi|cad|cd|bulvari|blv|\w*strasse|\w*str|\w*weg|via|viale"
    r"|piazza|calle|avenida|rua|jalan|jl|ulica|ul|οδοσ|ул|улица"
)
_NUMBER_FIRST, _NUMBER_LAST = (re.compile(rf"\b({k})\b") for k in (_KINDS_FIRST, _KINDS_LAST))
_BARE_STREET = re.compile(rf"[^,\d]* ({_KINDS_FIRST}|{_KINDS_LAST})\.?")
_HEADED_NUMBER_FIRST = re.compile(r"street|road|^st(r?name)|thoroughfare|address$|^rue|voie")
_DIGIT = re.compile(r"\d|[一二三四五六七八九十]番")
_NUMBERED_STREET = re.compile(
    r"\d{1,4}(?:st\b|nd\b|rd\b|th\b|丁目|(?=\.? (?:sok|sk|cad|cd)))", re.I
)
_NUMBERED_DOOR = re.compile(r"\d\S*,? [^\W\d].*|[^\W\d].*[ :]\d\S*")
_BARE_NUMBERED = re.compile(rf"\d+ ({_KINDS_FIRST})\.?|({_KINDS_FIRST}|{_KINDS_LAST}) \d+")
_TURKISH_KINDS = {"quarter": "Mah.", "avenue": "Cad.", "street": "Sok."}
_HAS_TURKISH_KIND = re.compile(rf"\b(mah\w*|mh|koyu?|{_KINDS_LAST})\b")
# So many rows show that a column's repeats are its nature.
MIN_ROWS_COMPARED = 4

Order = Literal["number_first", "number_last", "unspaced"]


@dataclass
class AddressPlan:
    """`parts` are the columns by their part, in order. "street" may be the whole address."""

    parts: dict[str, str] = field(default_factory=dict)
    order: Order = "number_last"
    is_street: bool = False
    has_number_already: bool = False
    tells_apart: bool = True

    def join(self, cells: dict[str, Cell]) -> str:
        texts = {
            part: text_of(cells[name])
            for part, name in self.parts.items()
            if not is_placeholder(cells.get(name, "-"))
        }
        if not texts.keys() & {"street", "avenue"}:
            return ""
        line, street = texts.pop("line", ""), texts.get("street", "")
        for part in texts.keys() & {"chome", "number", "door"}:
            texts[part] = texts[part].removesuffix(".0")
        if (number := texts.get("number")) and self._holds(street, number):
            texts = {p: text for p, text in texts.items() if p not in ("number", *_ENDINGS)}
        if self.order == "unspaced":
            return f"{_unspaced(texts)} {line}".strip()
        number, letter = texts.pop("number", ""), texts.pop("letter", "")
        number += letter if letter.isalpha() and len(letter) == 1 else f" {letter}"
        for part in texts.keys() & _TURKISH_KINDS.keys():
            needs_kind = part == "quarter" or "avenue" in self.parts
            needs_kind |= texts[part].isdecimal() and "sokak" in fold(self.parts[part])
            if needs_kind and not _HAS_TURKISH_KIND.search(fold(texts[part])):
                texts[part] += f" {_TURKISH_KINDS[part]}"
        if fold(street).endswith(f" {fold(texts.get('kind', ''))}"):
            del texts["kind"]
        words = (
            [number, *texts.values()] if self.order == "number_first" else [*texts.values(), number]
        )
        return ", ".join(filter(None, (" ".join(" ".join(words).split()), line)))

    def is_vague(self, address: str, cells: dict[str, Cell]) -> bool:
        """Whether the address could be that of many buildings, as a street's name could."""
        if "number" in self.parts and self.is_street and not self.has_number_already:
            return is_placeholder(cells.get(self.parts["number"], "-"))
        if not self.tells_apart or _HOUSE_NUMBER.fullmatch(address):
            return True
        if _DIGIT.search(unnumbered := _NUMBERED_STREET.sub("x", address)):
            return False
        return (
            self.is_street
            or address.endswith("丁目")
            or bool(_BARE_STREET.fullmatch(fold(unnumbered)))
        )

    def _holds(self, street: str, number: str) -> bool:
        if self.has_number_already:
            return _contains(street, number)
        return street != number and re.split(r"[\s,:]", street)[-1] == number


def plan(
    table: Table, columns: dict[str, str], values: dict[str, list[Cell]], *, is_own: bool
) -> AddressPlan:
    if not (main := columns.get("address")) or main not in values:
        return AddressPlan()
    found = AddressPlan(is_street=is_street_heading(main))
    parts = {"street": main}
    if number := columns.get("house_number"):
        parts["number"] = number
        both = [row.cells for row in table.sample if main in row.cells and number in row.cells]
        holding = sum(_contains(str(cells[main]), str(cells[number])) for cells in both)
        found.has_number_already = 2 * holding > len(both)
    taken = {name for field, name in columns.items() if field != "district"}
    for name, cells in values.items():
        part = None if is_own or name in taken else part_named(name)
        if part and _belongs(part, name, cells, found, values[main]):
            parts.setdefault(part, name)
    found.parts = {part: parts[part] for part in _HEADINGS if part in parts}
    found.order = _order(main, [*values[main][:100], *values.get(parts.get("kind", ""), [])[:100]])
    addresses = [(text, r.cells) for r in table.sample if (text := found.join(r.cells))]
    distinct = {(text, cells.get(columns.get("district", ""))) for text, cells in addresses}
    found.tells_apart = len(addresses) < MIN_ROWS_COMPARED or 2 * len(distinct) > len(addresses)
    is_placed = table.has_features or columns.keys() & {"latitude", "position"}
    if not is_placed and 2 * sum(found.is_vague(*each) for each in addresses) > len(addresses):
        table.notices.append(note("vague_address", name=main))
    return found


def part_named(heading: str) -> str | None:
    if FOREIGN.intersection(terms(heading)):
        return None
    return next((_PARTS[key] for key in spellings(heading) if key in _PARTS), None)


def is_street_heading(heading: str) -> bool:
    return part_named(heading) in ("street", "avenue")


def is_house_number(cell: Cell) -> bool:
    return bool(_HOUSE_NUMBER.fullmatch(str(cell)))


def has_house_number(cell: Cell) -> bool:
    """Whether it is a street with a number at either end, which is not the street's own."""
    text = _NUMBERED_STREET.sub("x", fold(str(cell)[:200]))
    return bool(_NUMBERED_DOOR.fullmatch(text)) and not _BARE_NUMBERED.fullmatch(text)


def _belongs(part: str, name: str, cells: list[Cell], found: AddressPlan, main: list[Cell]) -> bool:
    if not found.is_street:
        return part == "line" or (
            part in _ENDINGS and not mostly(main, lambda v: _DIGIT.search(str(v)))
        )
    # "Direction" alone may be the way that the building faces, in degrees.
    if part in ("before", "after") and not re.search("tipo|type|dug", fold(name)):
        return mostly(cells, lambda cell: _COMPASS.fullmatch(str(cell)))
    return True


def _order(heading: str, texts: list[Cell]) -> Order:
    """By the language of the streets, or else of their heading."""
    folded = [fold(str(text)[:200]) for text in texts]
    votes: dict[Order, int] = {
        "number_last": sum(bool(_NUMBER_LAST.search(text)) for text in folded),
        "number_first": sum(bool(_NUMBER_FIRST.search(text)) for text in folded),
        "unspaced": sum(bool(_CJK.search(text)) for text in folded),
    }
    if any(votes.values()):
        return max(votes, key=votes.__getitem__)
    # OpenStreetMap's keys are English in every country.
    key = "".join(words_of(heading))
    is_first = "addrstreet" not in key and _HEADED_NUMBER_FIRST.search(key)
    return "number_first" if is_first else "number_last"


def _contains(address: str, number: str) -> bool:
    return address != number and bool(re.search(rf"(?<!\d){re.escape(number[:20])}(?!\d)", address))


def _unspaced(texts: dict[str, str]) -> str:
    counters = {"chome": "丁目", "door": "号", "number": "番" if "door" in texts else ""}
    joined = ""
    for part, text in texts.items():
        if part == "letter" and text.isdecimal():
            text = f"-{text}"
        elif text.isdecimal() or not text.strip("一二三四五六七八九十"):
            text += counters.get(part, "")
        if text.startswith(joined) and part in (*_AREAS, "street"):
            joined = ""
        joined += "-" * (joined[-1:].isdecimal() and text[:1].isdecimal()) + text
    return joined
