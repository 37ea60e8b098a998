from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.models import User
from django.contrib.humanize.templatetags.humanize import intcomma
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from inspections.core.access import Action
from inspections.core.filters import ANY, BuildingFilter, Selection
from inspections.core.selectors.buildings import MAX_ASSIGNED
from inspections.counts.selectors.counts import count_of
from inspections.counts.selectors.statistics import group_names, loads, name_of
from inspections.dispatch.forms import AssignmentForm, ConfirmationForm
from inspections.dispatch.selectors import (
    Effect,
    assignment_by_id,
    effect_of,
    most_recent,
    why_some_cannot_be_undone,
)
from inspections.dispatch.services import carry_out, propose
from inspections.dispatch.undoing import undo_assignment
from inspections.lib.errors import Invalid, Stale
from inspections.models.buildings import Building
from inspections.models.dispatch import Assignment
from inspections.web.filter_controls import FURTHER, controls, further_controls, query_of, stated
from inspections.web.undo import UndoForm, skipped_by
from inspections.web.views.base import (
    CampaignRequest,
    campaign_page,
    form_page,
    posted,
    refusals_shown_on,
    show_refusal,
)

FILTERS = ("district", "use", "work", "assigned")
FIRST_CHOICE = {"work": ANY, "assigned": "no"}
MOST_NAMED = 20


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def dispatch(request: CampaignRequest) -> HttpResponse:
    campaign = request.campaign
    # The map's view is in the address too, and is no filter.
    has_filter = request.GET.keys() & BuildingFilter.base_filters.keys()
    selection = Selection(campaign, request.GET if has_filter else FIRST_CHOICE, request.hidden)
    form = AssignmentForm(campaign, posted(request))
    form.initial["requested"] = "q" in selection.chosen
    if form.is_valid():
        to = "" if "take_back" in request.POST else form.cleaned_data["to"]
        with refusals_shown_on(form):
            proposed = propose(
                campaign=campaign,
                buildings=selection.buildings,
                actor=request.user,
                team=form.teams.get(to),
                assignee=form.people.get(to),
                limit=form.cleaned_data["limit"],
                requested=form.cleaned_data["requested"],
            )
            return redirect(preview_or_make(request, proposed) or request.get_full_path())
    names = group_names(campaign)
    context = {
        "form": form,
        "count": count_of(selection),
        "chosen": selection.chosen,
        "controls": controls(selection, names, FILTERS),
        "further": further_controls(selection),
        "stated": stated(selection, names, besides=(*FILTERS, *FURTHER)),
        "query": query_of(selection),
        "map_query": query_of(selection, without="area"),
        "loads": loads(campaign, names),
        "recent": recent_with_undo(campaign.assignments.all()),
        "why_not_undone": why_some_cannot_be_undone(campaign),
    }
    return form_page(request, "dispatch/index.html", context)


def recent_with_undo(assignments: QuerySet[Assignment]) -> list[tuple[Assignment, UndoForm]]:
    return [(each, UndoForm(auto_id=f"{each.uuid}-%s")) for each in most_recent(assignments)]


def preview_or_make(request: CampaignRequest, proposed: Assignment) -> str | None:
    """The address of the preview. A form of release 1 asks for none, and is carried out."""
    if not proposed.size:
        messages.warning(request, _("No building matched, so nothing was changed."))
    elif "preview" in request.POST:
        return _with_query(request, proposed.get_absolute_url())
    else:
        _make(request, proposed)
    return None


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def assignment(request: CampaignRequest, id: UUID) -> HttpResponse:
    """Its preview until it is confirmed; then what it did, with its undo."""
    found, form = assignment_by_id(request.campaign, id), ConfirmationForm(posted(request))
    if form.is_valid():
        try:
            _make(request, found, **form.cleaned_data)
            return redirect(_origin(request, found))
        except (Invalid, Stale) as refusal:
            show_refusal(form, refusal)
    return _page(request, found, confirmation=form)


@campaign_page(get=None, post=Action.MANAGE)
def undo(request: CampaignRequest, id: UUID) -> HttpResponse:
    found, form = assignment_by_id(request.campaign, id), UndoForm(request.POST)
    if form.is_valid():
        with refusals_shown_on(form):
            undo_assignment(assignment=found, actor=request.user, **form.cleaned_data)
            return redirect(found)
    return _page(request, found, form=form)


def _make(request: CampaignRequest, proposed: Assignment, most_taken: int | None = None) -> None:
    count = carry_out(proposed, request.user, most_taken=most_taken).buildings
    if proposed.recipient:
        sentence = ngettext(
            "%(number)s building was assigned to %(name)s.",
            "%(number)s buildings were assigned to %(name)s.",
            count,
        )
    else:
        sentence = ngettext(
            "%(number)s building was taken back.", "%(number)s buildings were taken back.", count
        )
    messages.success(request, sentence % {"number": intcomma(count), "name": proposed.recipient})


def _page(request: CampaignRequest, shown: Assignment, **forms: Any) -> HttpResponse:
    first = shown.building_ids[:MOST_NAMED]
    named = Building.objects.in_bulk(first)
    context = {
        "assignment": shown,
        "origin": _origin(request, shown),
        "buildings": [named[pk] for pk in first],
        "unnamed": shown.size - len(first),
        "form": UndoForm(),
        "waiting": sum(shown.batches.values_list("size", flat=True)),
        "skipped": skipped_by(shown.undo) if shown.undo else [],
    }
    if shown.made_at is None:
        effect = effect_of(shown)
        losers = _losers(request, effect)
        context |= {"effect": effect, "losers": losers, "tablet_limit": MAX_ASSIGNED}
    return form_page(request, "dispatch/assignment.html", context | forms)


def _losers(request: CampaignRequest, effect: Effect) -> list[tuple[str, int]]:
    """Each person or team that buildings would be taken from, and how many."""
    teams = dict(request.campaign.teams.values_list("pk", "name"))
    people = User.objects.in_bulk([person for _team, person in effect.taken_from if person])
    return [
        (name_of(people[person]) if person else teams.get(team or 0, ""), count)
        for (team, person), count in effect.taken_from.most_common()
    ]


def _origin(request: CampaignRequest, shown: Assignment) -> str:
    if shown.scenario:
        return shown.scenario.get_absolute_url()
    return _with_query(request, reverse("dispatch", args=[request.campaign.slug]))


def _with_query(request: CampaignRequest, path: str) -> str:
    """Keeps the dispatch page's filters for the return to it."""
    return f"{path}?{request.GET.urlencode(safe=',')}" if request.GET else path
