from django.contrib import messages
from django.contrib.humanize.templatetags.humanize import intcomma
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from inspections.core.access import Action
from inspections.core.filters import ANY, Selection
from inspections.counts.selectors.counts import count_of
from inspections.counts.selectors.statistics import group_names, loads
from inspections.dispatch.forms import AssignmentForm
from inspections.dispatch.services import assign, unassign
from inspections.web.filter_controls import controls, query_of, stated
from inspections.web.views.base import CampaignRequest, campaign_page

FILTERS = ("district", "use", "work", "assigned")
FIRST_CHOICE = {"work": ANY, "assigned": "no"}


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def dispatch(request: CampaignRequest) -> HttpResponse:
    campaign = request.campaign
    selection = Selection(campaign, request.GET or FIRST_CHOICE)
    form = AssignmentForm(campaign, request.POST if request.method == "POST" else None)
    if form.is_valid():
        _carry_out(request, selection, form)
        return redirect(request.get_full_path())
    names = group_names(campaign)
    context = {
        "form": form,
        "count": count_of(selection),
        "chosen": selection.chosen,
        "controls": controls(selection, names, FILTERS),
        "stated": stated(selection, names, besides=FILTERS),
        "query": query_of(selection),
        "map_query": query_of(selection, without="area"),
        "loads": loads(campaign, names),
    }
    return render(request, "dispatch/index.html", context, status=400 if form.errors else 200)


def _carry_out(request: CampaignRequest, selection: Selection, form: AssignmentForm) -> None:
    to, limit = form.cleaned_data["to"], form.cleaned_data["limit"]
    campaign, buildings, actor = request.campaign, selection.buildings, request.user
    if "take_back" in request.POST:
        done = unassign(campaign=campaign, buildings=buildings, actor=actor, limit=limit)
        sentence = ngettext(
            "%(number)s building was taken back.",
            "%(number)s buildings were taken back.",
            done.buildings,
        )
    else:
        done = assign(
            campaign=campaign,
            buildings=buildings,
            actor=actor,
            team=form.teams.get(to),
            assignee=form.people.get(to),
            limit=limit,
        )
        sentence = ngettext(
            "%(number)s building was assigned to %(name)s.",
            "%(number)s buildings were assigned to %(name)s.",
            done.buildings,
        )
    if not done.buildings:
        messages.warning(request, _("No building matched, so nothing was changed."))
        return
    name = next((name for _group, rows in form.groups for key, name in rows if key == to), "")
    messages.success(request, sentence % {"number": intcomma(done.buildings), "name": name})
