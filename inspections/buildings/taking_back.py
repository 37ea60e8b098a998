"""The pages on which an inspection, a posting or a decision is taken back."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from inspections.buildings.selectors import Case
from inspections.core.access import Action
from inspections.core.filters import filtered_buildings
from inspections.core.selectors.buildings import building_by_id
from inspections.core.selectors.history import decision_by_id, posting_by_id
from inspections.core.selectors.inspections import inspection_by_id
from inspections.core.services.decisions import check_may_undo_posting, undo_decision, undo_posting
from inspections.core.services.withdrawal import check_may_withdraw, withdraw
from inspections.core.taken_back import going_with, what_counts
from inspections.lib.errors import Invalid
from inspections.models.buildings import Building
from inspections.models.undos import Undo
from inspections.web.undo import UndoForm
from inspections.web.views.base import (
    CampaignRequest,
    campaign_page,
    form_page,
    posted,
    refusals_shown_on,
)

MAX_MATCHES = 10


class PostingUndoForm(UndoForm):
    on_the_door = forms.TypedChoiceField(
        label=gettext_lazy("Is that placard on the door?"),
        choices=[
            ("no", gettext_lazy("No, it was recorded by mistake")),
            ("yes", gettext_lazy("Yes, it was put up by mistake")),
        ],
        coerce=lambda answer: answer == "yes",
        widget=forms.RadioSelect,
    )
    field_order = ["on_the_door"]


@campaign_page(get=Action.INSPECT, post=Action.INSPECT)
def withdrawal(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    """The right building, if any, is found first; then the withdrawal is confirmed."""
    inspection = inspection_by_id(request.campaign, uuid)
    check_may_withdraw(inspection, request.user)
    case = Case(building_by_id(request.campaign, inspection.building.uuid))
    target, form = _chosen(request), UndoForm(posted(request))
    is_alone = "only_this_record" in request.GET and not target
    if form.is_valid():
        with refusals_shown_on(form):
            withdraw(
                inspection=inspection,
                actor=request.user,
                move_to=target,
                only_this_record=is_alone,
                only_confirms="confirms" in request.POST,
                **form.cleaned_data,
            )
            if target:
                moved = _("The inspection is moved to %(building)s, with its photos.")
                messages.success(request, moved % {"building": target})
            return _back_to(request, case.building, uuid, Undo.Kind.INSPECTION)
    entry = next(entry for entry in case.entries if entry.inspection == inspection)
    words = request.GET.get("q", "").strip()
    moves_away = target not in (None, case.building)
    going = going_with(case.history, uuid, only_this_record=is_alone, moves_away=moves_away)
    others = {report.id for report in going} - {inspection.pk}
    context = _effect(request, case, Undo.Kind.INSPECTION, uuid, [each.uuid for each in going]) | {
        "entry": entry,
        "others": [each for each in case.entries if each.inspection.pk in others],
        "is_alone": is_alone and not entry.undos,
        "form": form,
        "target": target,
        "words": words,
        "matches": _matches(request, words, case.building) if words else [],
    }
    return form_page(request, "buildings/withdrawal.html", context)


def _chosen(request: CampaignRequest) -> Building | None:
    if "building" not in request.GET:
        return None
    try:
        return building_by_id(request.campaign, UUID(request.GET["building"]))
    except ValueError:
        raise Invalid.field("building", _("Choose another building of this campaign.")) from None


def _matches(request: CampaignRequest, words: str, besides: Building) -> list[Building]:
    found = filtered_buildings(request.campaign, {"q": words}).exclude(pk=besides.pk)
    return list(found.order_by("pk")[:MAX_MATCHES])


@campaign_page(get=Action.INSPECT, post=Action.INSPECT)
def posting_undo(request: CampaignRequest, uuid: UUID, id: UUID) -> HttpResponse:
    case = Case(building_by_id(request.campaign, uuid))
    posting = posting_by_id(case.building, id)
    check_may_undo_posting(posting, request.user)
    asks_of_the_door = posting.tag and not case.undos[id]
    form = (PostingUndoForm if asks_of_the_door else UndoForm)(posted(request))
    if form.is_valid():
        undo_posting(posting=posting, actor=request.user, **form.cleaned_data)
        return _back_to(request, case.building, id, Undo.Kind.POSTING)
    context = _effect(request, case, Undo.Kind.POSTING, id) | {"form": form, "posting": posting}
    return form_page(request, "buildings/undo.html", context)


@campaign_page(get=Action.REVIEW, post=Action.REVIEW)
def decision_undo(request: CampaignRequest, uuid: UUID, id: UUID) -> HttpResponse:
    case = Case(building_by_id(request.campaign, uuid))
    decision, form = decision_by_id(case.building, id), UndoForm(posted(request))
    if form.is_valid():
        undo_decision(decision=decision, actor=request.user, **form.cleaned_data)
        return _back_to(request, case.building, id, Undo.Kind.DECISION)
    context = _effect(request, case, Undo.Kind.DECISION, id) | {"form": form, "decision": decision}
    return form_page(request, "buildings/undo.html", context)


def _effect(
    request: CampaignRequest, case: Case, kind: Undo.Kind, target: UUID, going: Sequence[UUID] = ()
) -> dict[str, Any]:
    """What this user's undo would do to the tag, by the code that will do it."""
    record = case.history.record
    alike = {"kind": kind, "by_reviewer": Action.REVIEW in request.may, "details": {"with": target}}
    undos = [Undo(pk=-place, target=id, **alike) for place, id in enumerate(going or [target])]
    undo, after = undos[0], what_counts(replace(record, undos=[*record.undos, *undos]))
    return {
        "building": case.building,
        "undos": case.undos[target],
        "may_undo": not case.undos[target] or (undo.by_reviewer and target in case.held),
        "tag_after": after.tag,
        "waits": undo in after.held,
        "override_stays": after.has_groundless_override,
    }


def _back_to(
    request: CampaignRequest, building: Building, target: UUID, kind: Undo.Kind
) -> HttpResponse:
    if target in Case(building).held:
        messages.warning(request, _("It is recorded. The tag stands until a reviewer confirms."))
    else:
        messages.success(request, kind.label)
    return redirect(building)
