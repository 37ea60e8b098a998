"""Which restrictions may be printed under which tag.

Free text cannot be judged, so it goes only on the tag that it was written for. Our ready-made
sentences are known in every language: they pass to a yellow or red that they suit, and are struck
from any tag that they do not. static/field/form/restrictions.js does the same on a tablet.
"""

from functools import cache

from django.conf import settings
from django.utils import translation
from typing_extensions import TypedDict

from inspections.placards.wording import READY_MADE_RESTRICTIONS


class ReadyMade(TypedDict):
    english: str
    tags: list[str]
    texts: list[str]


@cache
def ready_made() -> list[ReadyMade]:
    return [
        {"english": english, "tags": tags, "texts": _in_every_language(english)}
        for english, tags in READY_MADE_RESTRICTIONS.items()
    ]


def _in_every_language(english: str) -> list[str]:
    texts = []
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            texts.append(translation.gettext(english))
    return list(dict.fromkeys(texts))


def restrictions_on(tag: str, text: str, written_for: str) -> str:
    """What of this text a placard of `tag` may carry."""
    found = [(each, one["tags"]) for one in ready_made() for each in one["texts"] if each in text]
    if written_for != tag:
        return " ".join(sentence for sentence, tags in found if tag in tags and tag != "green")
    for sentence, tags in found:
        if tag not in tags:
            text = text.replace(f"{sentence} ", "").replace(sentence, "")
    return text.strip()
