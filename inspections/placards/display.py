"""A placard as it is printed."""

from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils import translation
from django.utils.safestring import SafeString

from inspections.lib.links import qr_svg, shareable_url
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.placards.selectors import Placard
from inspections.placards.wording import NOTES, TAG_WORDING, rules_of

# More than this cannot be read on one page.
MAX_RESTRICTIONS_LENGTH = 700


@dataclass(frozen=True)
class Sheet:
    placard: Placard
    # The wording in each of the campaign's languages.
    wordings: list[dict[str, Any]]
    restrictions: str
    restrictions_cut: bool
    public_url: str

    @property
    def qr_code(self) -> SafeString:
        return qr_svg(self.public_url)


def public_url(request: HttpRequest, building: Building) -> str:
    return shareable_url(request, reverse("public", args=[building.public_code]))


def languages_of(campaign: Campaign) -> list[str]:
    chosen = dict.fromkeys([campaign.language, campaign.second_language])
    return [code for code in chosen if code in dict(settings.LANGUAGES)] or [settings.LANGUAGE_CODE]


def wording_in(language: str, tag: str) -> dict[str, Any]:
    english: dict[str, Any] = {**NOTES, **TAG_WORDING.get(tag, {})}
    with translation.override(language):
        return {"language": language} | {
            key: [*map(translation.gettext, text)]
            if isinstance(text, list)
            else translation.gettext(text)
            for key, text in english.items()
        }


def placard_in(language: str, placard: Placard) -> dict[str, Any]:
    """The tag's wording, with the sentences that this placard has."""
    rules = rules_of(placard.tag) if placard.tag else []
    with translation.override(language):
        return wording_in(language, placard.tag) | {
            "meaning": placard.meaning and translation.gettext(placard.meaning),
            "rules": [(kind, translation.gettext(text)) for kind, text in rules],
            "notes": [*map(translation.gettext, placard.notes)],
        }


def sheet_for(placard: Placard, languages: list[str], public_url: str) -> Sheet:
    restrictions = " • ".join(" ".join(text.split()) for text in placard.restrictions)
    cut = len(restrictions) > MAX_RESTRICTIONS_LENGTH
    return Sheet(
        placard=placard,
        wordings=[placard_in(language, placard) for language in languages],
        restrictions=restrictions[:MAX_RESTRICTIONS_LENGTH] + "…" * cut,
        restrictions_cut=cut,
        public_url=public_url,
    )
