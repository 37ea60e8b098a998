"""Saying that an aftershock happened: its preview, and its undo."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from inspections.aftershocks.forms import ConfirmedHappenedForm, HappenedForm
from inspections.aftershocks.selectors import marking_by_id, scenario_by_id
from inspections.aftershocks.services.marking import mark_due, preview_marking, undo_marking
from inspections.aftershocks.views.scenarios import scenario_page
from inspections.core.access import Action
from inspections.lib.errors import Invalid
from inspections.web.undo import UndoForm
from inspections.web.views.base import CampaignRequest, campaign_page, refusals_shown_on


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def happened(request: CampaignRequest, id: UUID) -> HttpResponse:
    scenario, is_sent = scenario_by_id(request.campaign, id), request.method == "POST"
    form = ConfirmedHappenedForm(request.POST) if is_sent else HappenedForm(request.GET)
    if form.is_valid():
        given = {name: form.cleaned_data[name] for name in HappenedForm.base_fields}
        with refusals_shown_on(form):
            if not is_sent:
                preview = preview_marking(scenario=scenario, **given)
                context = {"scenario": scenario, "form": form, "preview": preview, **given}
                return render(request, "aftershocks/marking_preview.html", context)
            marked = mark_due(scenario=scenario, actor=request.user, **given)
            said = ngettext(
                "%(count)s tag was marked as due for re-inspection.",
                "%(count)s tags were marked as due for re-inspection.",
                marked.buildings,
            ) % {"count": marked.buildings}
            queued = _("The tags are being marked as due for re-inspection.")
            messages.success(request, queued if marked.queued else said)
            return redirect(scenario)
    return scenario_page(request, scenario, happened_form=form)


@campaign_page(get=None, post=Action.MANAGE)
def undo(request: CampaignRequest, id: UUID) -> HttpResponse:
    campaign, form = request.campaign, UndoForm(request.POST)
    scenario = scenario_by_id(campaign, marking_by_id(campaign, id).scenario)
    if not form.is_valid():
        raise Invalid.field("reason", form.errors["reason"][0])
    undo_marking(campaign=campaign, id=id, actor=request.user, **form.cleaned_data)
    return redirect(scenario)
