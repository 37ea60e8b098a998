"""Which legacy code page makes words of some bytes.

A register has too little prose for statistical detectors, which confuse Turkish with Western
code pages. So each language says which words it could spell, and a doubt is left to the user.
"""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from inspections.lib.text import fold

MIN_SHARE = 0.8
CLOSE_SHARE = 0.03

_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_MARKS = str.maketrans(dict.fromkeys("\xa0°ºª²³€£§«»‘’“”„–—…·×´№", " "))


def _in_alphabet(letters: str, word: str, *, latin: bool = True) -> bool:
    foreign = [letter for letter in word if not letter.isascii()]
    if not all(letter in letters or letter in letters.upper() for letter in foreign):
        return False
    if len(foreign) == len(word):
        return len(word) <= 3 if latin else word.islower() or word.istitle() or word.isupper()
    return latin and (word.isupper() or not any(c.isupper() for c in word[1:] if c in foreign))


def _common(codec: str, ranges: tuple[tuple[int, int], ...], lowest_second: int, word: str) -> bool:
    """The national character sets of East Asia put their everyday characters first."""
    codes = [letter.encode(codec, "replace") for letter in word if not letter.isascii()]
    everyday = sum(
        len(code) == 2 and code[1] >= lowest_second and any(a <= code[0] <= b for a, b in ranges)
        for code in codes
    )
    return everyday >= 0.6 * len(codes)


class Language(NamedTuple):
    encodings: tuple[str, ...]
    spells: Callable[[str], bool]
    # Words that its registers often hold.
    markers: str
    # Whether it gives way, with no marker, to a language that fits as well.
    yields: bool = False


def _latin(letters: str) -> Callable[[str], bool]:
    return partial(_in_alphabet, letters)


def _script(letters: str) -> Callable[[str], bool]:
    return partial(_in_alphabet, letters, latin=False)


_WESTERN = ("cp1252", "cp850", "mac_roman")
_CENTRAL = ("cp1250", "iso8859_2")
LANGUAGES = (
    Language(("cp1254", "cp857"), _latin("çğıöşüâîûİ"), "adres sokak sok cad caddesi mah enlem"),
    Language(_WESTERN, _latin("àèéìòù"), "via piazza indirizzo comune corso"),
    Language(_WESTERN, _latin("áéíóúñü"), "calle avenida direccion latitud nombre"),
    Language(_WESTERN, _latin("áâãàçéêíóôõú"), "rua morada endereco praca"),
    Language(_WESTERN, _latin("àâçéèêëîïôùûüœ"), "rue adresse batiment chemin"),
    Language(_WESTERN, _latin("äöüßé"), "strasse platz gebaude"),
    Language(("cp1252",), _latin("åäöæøé"), "gatan vej veien gate"),
    Language(("cp1252",), _latin("àáâãäåçèéêëìíîïñòóôõöøùúûüßæœ"), "", yields=True),
    Language(_CENTRAL, _latin("ąćęłńóśźż"), "ulica ul nazwa", yields=True),
    Language(_CENTRAL, _latin("áäčďéěíľňóôřšťúůýž"), "ulice ulica namesti nazev", yields=True),
    Language(_CENTRAL, _latin("čćđšž"), "ulica trg naziv", yields=True),
    Language(_CENTRAL, _latin("ăâîşţ"), "strada bulevardul denumire", yields=True),
    Language(_CENTRAL, _latin("áéíóöőúüű"), "utca cim", yields=True),
    Language(("cp1253",), _script("αβγδεζηθικλμνξοπρστυφχψωςάέήίόύώϊϋΐ"), "οδοσ διευθυνση πλατοσ"),
    Language(
        ("cp1251",), _script("абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєј"), "ул улица адрес широта"
    ),
    Language(
        ("cp1256",), _script("".join(map(chr, range(0x621, 0x653))) + "پچژگک"), "شارع العنوان"
    ),
    Language(
        ("cp932",), partial(_common, "cp932", ((0x81, 0x98),), 0x40), "住所 所在 緯度 丁目 番地 県"
    ),
    Language(
        ("euc_jp",),
        partial(_common, "euc_jp", ((0xA1, 0xA5), (0xB0, 0xCF)), 0xA1),
        "住所 所在 緯度 丁目 番地 県",
        yields=True,
    ),
    Language(
        ("gb18030",), partial(_common, "gbk", ((0xA1, 0xA3), (0xB0, 0xD7)), 0xA1), "地址 纬度 号 路"
    ),
    Language(("cp950",), partial(_common, "cp950", ((0xA1, 0xC6),), 0x40), "地址 緯度 號 路"),
    Language(("cp949",), partial(_common, "cp949", ((0xB0, 0xC8),), 0xA1), "주소 위도 번지"),
)


def likely_encodings(sample: bytes) -> tuple[list[str], bool]:
    """One encoding for each reading that fits best, and whether those fit well."""
    scored = []
    for language in LANGUAGES:
        for encoding in language.encodings:
            try:
                text = sample.decode(encoding)
            except UnicodeDecodeError:
                continue
            words = set(_WORD.findall(text.translate(_MARKS)))
            foreign = [word for word in words if not word.isascii()]
            share = sum(map(language.spells, foreign)) / len(foreign) if foreign else 1.0
            is_usual = encoding == language.encodings[0]
            rank = (_markers(language, words), is_usual, not language.yields)
            scored.append((share, rank, encoding, text))
    best_share = max(share for share, *_ in scored)
    close = [item for item in scored if item[0] >= best_share - CLOSE_SHARE]
    best_rank = max(rank for _, rank, *_ in close)
    readings = {text: encoding for _, rank, encoding, text in close[::-1] if rank == best_rank}
    return list(readings.values())[::-1], best_share >= MIN_SHARE


def _markers(language: Language, words: set[str]) -> int:
    text = fold(" ".join(words))
    folded = set(text.split())
    unspaced = language.markers > "\u3000"
    return sum(marker in (text if unspaced else folded) for marker in language.markers.split())
