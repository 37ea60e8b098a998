"""Placards to print: one, or a batch."""

import re
from collections.abc import Sequence
from ipaddress import ip_address
from typing import Any
from urllib.parse import urlsplit
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from inspections.core.filters import filtered_buildings
from inspections.core.selectors.buildings import building_by_id
from inspections.lib.errors import Invalid
from inspections.models.base import Tag
from inspections.models.buildings import Building
from inspections.placards.display import languages_of, public_url, sheet_for
from inspections.placards.selectors import placards_of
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
    tagged = filtered_buildings(request.campaign, request.GET).filter(tag__in=Tag.values)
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
