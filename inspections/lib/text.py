import unicodedata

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
