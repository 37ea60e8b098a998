"""The page behind a placard's QR code. Its template is given nothing that it may not show."""

from typing import Any
from zoneinfo import ZoneInfo

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone, translation
from django.utils.translation.trans_real import parse_accept_lang_header
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from inspections.lib.errors import NotFound
from inspections.models.buildings import Building, Stage, Visit
from inspections.placards.display import languages_of, placard_in
from inspections.placards.selectors import building_by_code, placard_of


@never_cache
@require_safe
def public(request: HttpRequest, code: str) -> HttpResponse:
    try:
        building = building_by_code(code)
    except NotFound:
        language = _language(request, settings.LANGUAGE_CODE)
        with translation.override(language):
            response = render(request, "placards/unknown.html", status=404)
    else:
        language = _language(request, languages_of(building.campaign)[0])
        zone = ZoneInfo(building.campaign.time_zone)
        with translation.override(language), timezone.override(zone):
            response = render(request, "placards/public.html", _facts(building, language))
    response["Content-Language"] = language
    response["X-Robots-Tag"] = "noindex, nofollow, noarchive"
    response["Referrer-Policy"] = "no-referrer"
    return response


def _language(request: HttpRequest, otherwise: str) -> str:
    accepted = parse_accept_lang_header(request.headers.get("Accept-Language", ""))
    wanted = [request.GET.get("language"), *(code.partition("-")[0] for code, _q in accepted)]
    return next((code for code in wanted if code and code in dict(settings.LANGUAGES)), otherwise)


def _facts(building: Building, language: str) -> dict[str, Any]:
    placard, campaign = placard_of(building), building.campaign
    return {
        "authority": campaign.name,
        "contact": campaign.contact,
        "is_demo": campaign.is_demo,
        "address": building.address,
        "tag": placard.tag,
        "words": placard_in(language, placard),
        "date": placard.date,
        "restricted": bool(placard.restrictions),
        "posted_tag": placard.posted_tag,
        "door_is_stricter": placard.door_is_stricter,
        "unsettled": placard.unscored or placard.under_review,
        "provisional": placard.provisional,
        "reinspection_due": building.reinspection_due_since is not None,
        "removed": building.visit == Visit.TAG_REMOVED,
        "demolished": building.stage == Stage.DEMOLISHED,
    }
