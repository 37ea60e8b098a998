"""The list of buildings, a building's page, and the forms on it."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.buildings.display.findings import Findings
from inspections.buildings.display.timeline import audit_trail, timeline
from inspections.buildings.forms import NO_PLACARD, DetailsForm, PostingForm, StageForm, valid_data
from inspections.buildings.selectors import (
    Case,
    Entry,
    as_addressed,
    building_to_correct,
    may_correct,
    may_retire,
    page_of,
    result_numbered,
)
from inspections.buildings.services import CORRECTABLE, correct_details, set_stage
from inspections.core.access import Action
from inspections.core.filters import Selection
from inspections.core.selectors.buildings import building_by_id
from inspections.core.selectors.inspections import inspection_by_id
from inspections.core.services.decisions import record_posting
from inspections.counts.selectors.counts import known_count
from inspections.counts.selectors.statistics import group_names
from inspections.dashboard.views import MAP_TAGS
from inspections.lib.errors import Invalid
from inspections.models.buildings import Building
from inspections.web.filter_controls import FURTHER, controls, further_controls, query_of, stated
from inspections.web.undo import UndoForm
from inspections.web.views.base import CampaignRequest, campaign_page, show_refusal

FILTERS = ("district", "team", "use", "work", "review_reason", "stage")


@campaign_page()
def buildings(request: CampaignRequest) -> HttpResponse:
    selection = Selection(request.campaign, request.GET, request.hidden)
    names = group_names(request.campaign)
    cursor = request.GET.get("cursor", "")
    page = page_of(selection, cursor)
    context = {
        "page": page,
        "rows": [
            (b, names["district"].get(str(b.district_id)), names["team"].get(str(b.team_id)))
            for b in page.buildings
        ],
        "count": known_count(selection) if cursor or page.next else len(page.buildings),
        "chosen": selection.chosen,
        "tags": [(tag, tag in selection.chosen.get("tag", ())) for tag in MAP_TAGS],
        "controls": controls(selection, names, FILTERS),
        "further": further_controls(selection),
        "stated": stated(selection, names, besides=(*FILTERS, *FURTHER, "q", "tag")),
        "query": query_of(selection),
        "has_retired": request.campaign.buildings.filter(retired_at__isnull=False).exists(),
    }
    return render(request, "buildings/list.html", context)


@campaign_page()
def building_page(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    building = building_by_id(request.campaign, uuid)
    if building.uuid != uuid:
        messages.info(request, _("That record was merged into this building."))
        return redirect(building)
    case = Case(building)
    context: dict[str, Any] = {
        "building": building,
        "case": case,
        "attributes": list(request.hidden.out_of(building.attributes).items()),
        "timeline": timeline(case),
        "audit": audit_trail(case) if request.may & {"manage", "review"} else [],
        "posting_form": PostingForm(initial={"tag": building.posted_tag or NO_PLACARD}),
        "stage_form": StageForm(initial={"stage": building.stage}),
        "stage_undo_form": UndoForm(auto_id="stage_%s"),
        "may_correct": may_correct(building, request.membership),
        "may_retire": may_retire(building, request.membership),
    }
    if entry := case.leading:
        findings, number = _governing(request, case.building, entry)
        context |= {"entry": entry, "findings": findings, "result_number": number}
    return render(request, "buildings/page.html", context)


@campaign_page()
def inspection_page(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    return render(request, "buildings/inspection.html", _inspection(request, uuid))


@campaign_page()
def report(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    context = _inspection(request, uuid)
    context |= {"report": True, "now": timezone.now()}
    case, shown = context["case"], context["findings"].result
    if case.leading and (shown is None or shown.pk != case.building.governing_result_id):
        governing, number = _governing(request, case.building, case.leading)
        if governing.result and governing.result.tag and governing.result.tag == case.building.tag:
            context |= {"governing": governing, "governing_number": number}
    return render(request, "buildings/report.html", context)


def _governing(request: CampaignRequest, building: Building, entry: Entry) -> tuple[Findings, str]:
    """The result that holds the tag, and its number. After a re-scoring it is not the newest."""
    inspection = inspection_by_id(request.campaign, entry.inspection.uuid)
    results = enumerate(inspection.results.all(), 1)
    number = next((str(n) for n, r in results if r.pk == building.governing_result_id), "")
    return Findings(inspection, result_numbered(inspection, number)), number


def _inspection(request: CampaignRequest, uuid: UUID) -> dict[str, Any]:
    inspection = inspection_by_id(request.campaign, uuid)
    case = Case(building_by_id(request.campaign, inspection.building.uuid))
    number = request.GET.get("result", "")
    findings = Findings(inspection, result_numbered(inspection, number))
    results = list(inspection.results.all())
    return {
        "building": case.building,
        "case": case,
        "entry": next(entry for entry in case.entries if entry.inspection == inspection),
        "findings": findings,
        "results": results,
        "result_number": number,
        "is_earlier": bool(results) and findings.result != results[-1],
    }


@campaign_page(get=Action.INSPECT, post=Action.INSPECT)
def details(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    building = building_to_correct(request.membership, uuid)
    present = {name: getattr(building, name) for name in CORRECTABLE}
    form = DetailsForm(request.POST if request.method == "POST" else None, initial=present)
    if form.is_valid():
        try:
            correct_details(building=building, user=request.user, details=form.details)
        except Invalid as refusal:
            show_refusal(form, refusal)
        else:
            messages.success(request, _("The building's details are saved."))
            return redirect(building)
    context = {"building": building, "form": form}
    return render(request, "buildings/details.html", context, status=400 if form.errors else 200)


@campaign_page(get=None, post=Action.INSPECT)
def posting(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    building = as_addressed(request.campaign, uuid)
    tag = valid_data(PostingForm(request.POST))["tag"]
    record_posting(building=building, user=request.user, tag="" if tag == NO_PLACARD else tag)
    messages.success(request, _("The placard on the door is recorded."))
    return redirect(building)


@campaign_page(get=None, post=Action.INSPECT)
def stage(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    building = as_addressed(request.campaign, uuid)
    set_stage(building=building, user=request.user, **valid_data(StageForm(request.POST)))
    messages.success(request, _("The stage is recorded. Only a reviewer can change the tag."))
    return redirect(building)
