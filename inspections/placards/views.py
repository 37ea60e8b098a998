"""The printed placard, and the public page that its QR code opens.

The public template is given nothing that it may not show.
"""

import re
from collections.abc import Sequence
from ipaddress import ip_address
from typing import Any
from urllib.parse import urlsplit
from uuid import UUID
from zoneinfo import ZoneInfo

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation.trans_real import parse_accept_lang_header
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from inspections.core.filters import filtered_buildings
from inspections.core.selectors.buildings import building_by_id
from inspections.lib.errors import Invalid, NotFound
from inspections.models.base import Tag
from inspections.models.buildings import Building, Stage, Visit
from inspections.placards.display import languages_of, placard_in, public_url, sheet_for
from inspections.placards.selectors import building_by_code, placard_of, placards_of
from inspections.web.views.base import CampaignRequest, campaign_page

BATCH_SIZE = 50


@campaign_page()
def placard(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    building = building_by_id(request.campaign, uuid)
    context = _sheets(request, [building]) | {"building": building}
    return render(request, "placards/one.html", context)


@campaign_page()
def placards(request: CampaignRequest) -> HttpResponse:
    after = request.GET.get("printed_to", "0")
    if not re.fullmatch("[0-9]{1,18}", after):
        raise Invalid.field("printed_to", _("Use the cursor of an earlier page."))
    tagged = filtered_buildings(request.campaign, request.GET, request.hidden).filter(
        tag__in=Tag.values
    )
    buildings = list(tagged.filter(pk__gt=after).order_by("pk")[: BATCH_SIZE + 1])
    printed_to = buildings[BATCH_SIZE - 1].pk if len(buildings) > BATCH_SIZE else None
    context = _sheets(request, buildings[:BATCH_SIZE]) | {"printed_to": printed_to}
    return render(request, "placards/batch.html", context)


def _sheets(request: CampaignRequest, buildings: Sequence[Building]) -> dict[str, Any]:
    languages = languages_of(request.campaign)
    sheets = [
        sheet_for(each, languages, public_url(request, each.building))
        for each in placards_of(buildings)
        if each.tag
    ]
    return {"sheets": sheets, "is_local": bool(sheets) and _is_local(sheets[0].public_url)}


def _is_local(url: str) -> bool:
    """Whether a resident's phone, on its own network, could not reach it."""
    host = urlsplit(url).hostname or ""
    try:
        return not ip_address(host).is_global
    except ValueError:
        return "." not in host or host.endswith(".local")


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
        "posted_by_mistake": placard.posted_by_mistake,
        "door_is_stricter": placard.door_is_stricter,
        "unsettled": placard.unscored or placard.under_review,
        "provisional": placard.provisional,
        "reinspection_due": building.reinspection_due_since is not None,
        "removed": building.visit == Visit.TAG_REMOVED,
        "retired": building.retired_at is not None,
        "door_in_doubt": placard.door_in_doubt,
        "demolished": building.stage == Stage.DEMOLISHED,
    }
