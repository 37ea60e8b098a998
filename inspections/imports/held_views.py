"""The pages on which a person settles held paper forms."""

from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from inspections.core.access import Action
from inspections.core.selectors.buildings import building_by_id, buildings_of
from inspections.core.selectors.search import matching
from inspections.imports.forms import SetAsideForm
from inspections.imports.readers import addresses
from inspections.imports.readers.cells import clean
from inspections.imports.selectors import doubt_text, held_form_by_id, held_forms
from inspections.imports.services.held_forms import give, set_aside
from inspections.models.buildings import Building
from inspections.models.imports import HeldForm
from inspections.web.views.base import CampaignRequest, campaign_page, form_page, posted, posted_id

FORMS_A_PAGE = 100
CANDIDATES = 10
# About 50 m.
NEAR_DEG = 0.0005


@campaign_page(get=Action.MANAGE)
def held_list(request: CampaignRequest) -> HttpResponse:
    aside = "aside" in request.GET
    forms = held_forms(
        request.campaign, HeldForm.Status.SET_ASIDE if aside else HeldForm.Status.HELD
    )
    page = Paginator(forms, FORMS_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "rows": [(held, held.reason if aside else doubt_text(held)) for held in page],
        "aside": aside,
        "aside_count": held_forms(request.campaign, HeldForm.Status.SET_ASIDE).count(),
    }
    return render(request, "imports/held_forms.html", context)


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def held_form(request: CampaignRequest, id: UUID) -> HttpResponse:
    held = held_form_by_id(request.campaign, id)
    form = SetAsideForm(posted(request, "set_aside"))
    if form.is_valid():
        set_aside(held=held, actor=request.user, reason=form.cleaned_data["reason"])
        messages.success(request, _("The form is set aside."))
        return redirect("held-forms", request.campaign.slug)
    if posted(request, "new") or "id" in request.POST:
        known = "id" in request.POST
        building = building_by_id(request.campaign, posted_id(request)) if known else None
        give(held=held, actor=request.user, building=building)
        messages.success(request, _("The form now counts for %(name)s.") % {"name": held.building})
        return redirect("held-forms", request.campaign.slug)
    search = str(clean(request.GET.get("q", "")))[:200]
    context = {
        "held": held,
        "described": held.document["building"],
        "doubt": doubt_text(held),
        "search": search,
        "candidates": _candidates(held, search),
        "form": form,
    }
    return form_page(request, "imports/held_form.html", context)


def _candidates(held: HeldForm, search: str) -> list[Building]:
    """Those that are searched for, or else those with the form's number, address, place or name."""
    buildings, described = buildings_of(held.campaign), held.document["building"]
    if search:
        return list(matching(buildings, search).order_by("pk")[: 2 * CANDIDATES])
    address, guesses = addresses.parse(described["address"]), []
    if number := described["register_number"]:
        guesses.append(buildings.exclude(external_id="").filter(external_id=number))
    if (latitude := described["latitude"]) is not None:
        longitude = described["longitude"]
        near = buildings.filter(latitude__range=(latitude - NEAR_DEG, latitude + NEAR_DEG))
        guesses.append(near.filter(longitude__range=(longitude - NEAR_DEG, longitude + NEAR_DEG)))
    texts = (" ".join(address.words + address.numbers), described["name"], " ".join(address.words))
    guesses += [matching(buildings, text) for text in texts if text]
    found = dict.fromkeys(building for guess in guesses for building in guess[:CANDIDATES])
    return list(found)[:CANDIDATES]
