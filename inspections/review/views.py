"""The reviewer's pages: the queue, a decision and a merge."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import prefetch_related_objects
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from inspections.buildings.display.findings import Findings
from inspections.buildings.selectors import Case, as_addressed
from inspections.core.access import Action
from inspections.core.filters import filtered_buildings
from inspections.core.history import strictest
from inspections.core.selectors.buildings import building_by_id
from inspections.core.selectors.inspections import result_of, with_outcome
from inspections.core.services.decisions import decide
from inspections.counts.selectors.counts import review_counts
from inspections.lib.errors import Invalid, Stale
from inspections.models.base import Tag
from inspections.models.buildings import Building, ReviewReason, Stage, Visit
from inspections.review.comparison import compare
from inspections.review.forms import DecisionForm, MergeForm
from inspections.review.selectors import (
    MAX_SUGGESTIONS,
    NEAR_M,
    STAGE_ORDER,
    candidate,
    held_by_a_placard,
    likely_duplicates,
    next_to_review,
    repairs_and_demolitions,
    review_queue,
)
from inspections.review.services import merge
from inspections.review.unmerging import last_unmerge, unmerge
from inspections.web.undo import UndoForm, skipped_by
from inspections.web.views.base import (
    CampaignRequest,
    campaign_page,
    form_page,
    posted,
    show_refusal,
)

# Beside the inspection that holds the tag.
MAX_COMPARED = 2


@campaign_page()
def queue(request: CampaignRequest) -> HttpResponse:
    reason = request.GET.get("reason", "")
    page = review_queue(request.campaign, reason=reason, cursor=request.GET.get("cursor", ""))
    prefetch_related_objects(page.buildings, "district")
    counts = review_counts(request.campaign)
    reasons = [(each, counts.get(each, 0)) for each in ReviewReason]
    context = {"page": page, "reason": reason, "reasons": reasons, "total": sum(counts.values())}
    context["held"] = held_by_a_placard(page.buildings)
    return render(request, "review/queue.html", context)


@campaign_page()
def works(request: CampaignRequest) -> HttpResponse:
    stage = request.GET.get("stage", "")
    page = repairs_and_demolitions(
        request.campaign, stage=stage, cursor=request.GET.get("cursor", "")
    )
    prefetch_related_objects(page.buildings, "district")
    context = {"page": page, "stage": stage, "stages": [Stage(each) for each in STAGE_ORDER]}
    return render(request, "review/works.html", context)


@campaign_page(post=Action.REVIEW)
def review_building(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    case = Case(building_by_id(request.campaign, uuid))
    form = DecisionForm(case, request.POST if request.method == "POST" else None)
    status = 400 if form.errors else 200
    if form.is_valid():
        try:
            decide(
                building=as_addressed(request.campaign, uuid),
                reviewer=request.user,
                **form.decision,
            )
        except (Invalid, Stale) as refusal:
            show_refusal(form, refusal)
            status = refusal.status
            if isinstance(refusal, Stale):
                case = Case(building_by_id(request.campaign, uuid))
                form.renew(case.building.revision)
        else:
            return _redirect_after_decision(request, case.building)
    elif not form.is_bound and case.building.uuid != uuid:
        return redirect("review-building", request.campaign.slug, case.building.uuid)
    context = {
        "building": case.building,
        "case": case,
        "form": form,
        **_side_by_side(request, case),
    }
    return render(request, "review/building.html", context, status=status)


def _redirect_after_decision(request: CampaignRequest, building: Building) -> HttpResponse:
    messages.success(
        request, _("Your decision on %(building)s is recorded.") % {"building": building}
    )
    if "then_next" not in request.POST:
        return redirect(building)
    if following := next_to_review(request.campaign, building):
        return redirect("review-building", request.campaign.slug, following.uuid)
    return redirect("review", request.campaign.slug)


def _side_by_side(request: CampaignRequest, case: Case) -> dict[str, Any]:
    leading = [case.leading] if case.leading else []
    others = sorted((e for e in case.counting if e not in leading), key=lambda e: e.superseded)
    page = Paginator(others, MAX_COMPARED).get_page(request.GET.get("page"))
    entries = sorted([*leading, *page], key=lambda entry: entry.number)
    rows = with_outcome(request.campaign.inspections.all())
    inspections = rows.in_bulk([entry.inspection.pk for entry in entries])
    compared = [Findings(row, result_of(row)) for _pk, row in sorted(inspections.items())]
    return {
        "columns": list(zip(entries, compared, strict=True)),
        "sections": compare(compared),
        "tags_differ": len({entry.tag for entry in entries}) > 1,
        "others": page,
        "shown": {
            "fragile": any(each.result and each.result.fragile for each in compared),
            "warnings": any(each.data and each.data["warnings"] for each in compared),
            "restrictions": any(each.inspection.restrictions for each in compared),
            "notes": any(each.inspection.notes for each in compared),
        },
    }


@campaign_page(get=Action.REVIEW, post=Action.REVIEW)
def merge_page(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    """First a duplicate is chosen; then the two are shown together, and the merge confirmed."""
    building = building_by_id(request.campaign, uuid)
    if request.method != "POST" and "duplicate" not in request.GET:
        return render(request, "review/duplicates.html", _candidates(request, building))

    chosen = _duplicate_id(request.POST if request.method == "POST" else request.GET)
    form = MergeForm(request.POST or None, initial={"duplicate": chosen})
    status = 400 if form.errors else 200
    if form.is_valid():
        try:
            merge(
                survivor=as_addressed(request.campaign, uuid),
                duplicate=as_addressed(request.campaign, chosen),
                reviewer=request.user,
                reason=form.cleaned_data["reason"],
            )
        except (Invalid, Stale) as refusal:
            show_refusal(form, refusal)
            status = refusal.status
        else:
            messages.success(request, _("The two records are now one. Both histories are kept."))
            return redirect(building)
    duplicate = building_by_id(request.campaign, chosen)
    if duplicate == building:
        messages.info(request, _("Those two records are already one."))
        return redirect(building)
    context = {
        "building": building,
        "other": candidate(building, duplicate),
        "tag": _tag_if_merged(building, duplicate),
        "form": form,
    }
    return render(request, "review/merge.html", context, status=status)


@campaign_page(get=Action.REVIEW, post=Action.REVIEW)
def unmerge_page(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    """Asks while the record is merged; afterwards, shows what the undo did."""
    duplicate, form = as_addressed(request.campaign, uuid), UndoForm(posted(request))
    if form.is_valid():
        unmerge(duplicate=duplicate, reviewer=request.user, reason=form.cleaned_data["reason"])
        return redirect("unmerge", request.campaign.slug, uuid)
    context: dict[str, Any] = {
        "duplicate": duplicate,
        "survivor": duplicate.merged_into,
        "form": form,
    }
    if duplicate.merged_into is None:
        if (undo := last_unmerge(duplicate)) is None:
            return redirect(duplicate)
        survivor = building_by_id(request.campaign, undo.details["from"])
        context |= {"undo": undo, "skipped": skipped_by(undo), "survivor": survivor}
    return form_page(request, "review/unmerge.html", context)


def _tag_if_merged(building: Building, duplicate: Building) -> str:
    tag = strictest([building.tag, duplicate.tag])
    pair = building, duplicate
    bars_green = any(b.stage == Stage.DEMOLISHED or b.visit == Visit.TAG_REMOVED for b in pair)
    return "" if tag == Tag.GREEN and bars_green else tag


def _duplicate_id(given: Any) -> UUID:
    try:
        return UUID(given.get("duplicate", ""))
    except ValueError:
        raise Invalid.field("duplicate", _("Choose another building of this campaign.")) from None


def _candidates(request: CampaignRequest, building: Building) -> dict[str, Any]:
    words = request.GET.get("q", "").strip()
    if words:
        matches = filtered_buildings(request.campaign, request.GET, request.hidden).exclude(
            pk=building.pk
        )
        found = [candidate(building, other) for other in matches.order_by("pk")[:MAX_SUGGESTIONS]]
    else:
        found = likely_duplicates(building)
    return {"building": building, "candidates": found, "words": words, "near_m": int(NEAR_M)}
