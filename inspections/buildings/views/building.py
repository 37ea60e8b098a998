"""A building's page, each of its inspections, and the engineering report."""

from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from inspections.buildings.display.findings import Findings
from inspections.buildings.display.timeline import audit_trail, timeline
from inspections.buildings.forms import NO_PLACARD, PostingForm, StageForm
from inspections.buildings.selectors.case import Case, Entry, result_numbered
from inspections.core.selectors.buildings import building_by_id
from inspections.core.selectors.inspections import inspection_by_id
from inspections.models.buildings import Building
from inspections.web.views.base import CampaignRequest, campaign_page


@campaign_page()
def building_page(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    building = building_by_id(request.campaign, uuid)
    if building.uuid != uuid:
        return redirect(building)
    case = Case(building)
    context: dict[str, Any] = {
        "building": building,
        "case": case,
        "attributes": list(building.attributes.items()),
        "timeline": timeline(case),
        "audit": audit_trail(case) if request.may & {"manage", "review"} else [],
        "posting_form": PostingForm(initial={"tag": building.posted_tag or NO_PLACARD}),
        "stage_form": StageForm(initial={"stage": building.stage}),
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
