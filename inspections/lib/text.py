import unicodedata

# Letters with no decomposition that people still type as their plain neighbours.
_PLAIN_LETTERS = str.maketrans({"ı": "i", "ø": "o", "ł": "l", "đ": "d", "æ": "ae", "œ": "oe"})
_ACCENTS = dict.fromkeys(range(0x300, 0x370))


def fold(text: str) -> str:
    """Text as search compares it: no case, Latin accents, width or extra spaces."""
    plain = unicodedata.normalize("NFKD", text).casefold().translate(_ACCENTS)
    return " ".join(unicodedata.normalize("NFC", plain).translate(_PLAIN_LETTERS).split())
