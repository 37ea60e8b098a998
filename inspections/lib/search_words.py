"""What search compares. The tablet repeats it in static/field/data/search.js."""

import re

from inspections.lib.text import fold

# Each holds the spellings of one word.
KINDS_OF_STREET = (
    *("street st str", "road rd", "avenue ave av avenida", "lane ln", "drive dr", "close cl"),
    *("court ct", "place pl", "square sq", "terrace ter", "crescent cres"),
    *("boulevard blvd bulvar bulvari blv bulv", "sokak sokagi sok sk", "cadde caddesi cad cd"),
    "jalan jl jln",
)
_OTHER_WORDS = ("mahalle mahallesi mah mh", "apartment apartman apartmani apt")
_SPELLINGS = {
    word: words.split() for words in (*KINDS_OF_STREET, *_OTHER_WORDS) for word in words.split()
}
_HIRAGANA = {katakana: katakana - 0x60 for katakana in range(ord("ァ"), ord("ヶ") + 1)}
_NUMERALS = "〇一二三四五六七八九"
_COUNTER = "(?:丁目|番地の?|番|号)"
_KANJI_NUMBER = re.compile(f"[{_NUMERALS}十]{{1,3}}(?=丁目|番地|号)")
_BETWEEN_NUMBERS = re.compile(rf"(?<=[0-9])(?:{_COUNTER} ?|[の‐-―−ー])(?=[0-9])")
_AFTER_A_NUMBER = re.compile(f"(?<=[0-9]){_COUNTER}")
_BREAK = re.compile(r"[ .:,#、。・]+")
_NUMBER_SIGN = re.compile(r"(?<![a-z])(?:no|nr|numara)[ .:]*(?=[0-9])")


def search_text(*details: str) -> str:
    """A building's details, then the other ways in which someone might type them."""
    written = fold(" ".join(details)).translate(_HIRAGANA)
    words = _numbers_joined(written).split()
    others = (other for word in re.findall("[a-z]+", written) for other in _SPELLINGS.get(word, ()))
    text = written
    for word in (*words, *others):
        if word not in text:
            text += f" {word}"
    return text


def search_words(query: str) -> list[str]:
    """The words that a building's search text must all hold."""
    typed = _numbers_joined(fold(query).translate(_HIRAGANA))
    words = {word for word in _BREAK.split(_NUMBER_SIGN.sub(" ", typed)) if word}
    return sorted(words or set(typed.split()))


def _numbers_joined(text: str) -> str:
    """一丁目2番3号 as 1-2-3."""
    text = _KANJI_NUMBER.sub(lambda number: _in_digits(number[0]), text)
    return _AFTER_A_NUMBER.sub("", _BETWEEN_NUMBERS.sub("-", text))


def _in_digits(number: str) -> str:
    number = re.sub("^十", "一十", re.sub("十$", "十〇", number)).replace("十", "")
    return "".join(str(_NUMERALS.index(numeral)) for numeral in number)
