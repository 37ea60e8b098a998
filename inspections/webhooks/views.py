from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from inspections.core.access import Action
from inspections.models.webhooks import MAX_URL_LENGTH, TEST_EVENT, Event
from inspections.web.views.base import (
    CampaignRequest,
    campaign_page,
    form_page,
    id_in_query,
    posted,
    refusals_shown_on,
)
from inspections.webhooks import sending, services
from inspections.webhooks.hosts import VARIABLE, allowed_hosts

LOG_ROWS = 50
REFRESH_S = 2
EVENT_LABELS = {**dict(Event.choices), TEST_EVENT: gettext_lazy("Test message")}


class WebhookForm(forms.Form):
    url = forms.CharField(
        label=gettext_lazy("The receiver's address"),
        max_length=MAX_URL_LENGTH,
        widget=forms.URLInput,
    )
    events = forms.MultipleChoiceField(
        label=gettext_lazy("What to send"),
        choices=Event.choices,
        initial=Event.values,
        widget=forms.CheckboxSelectMultiple,
    )


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def webhooks(request: CampaignRequest) -> HttpResponse:
    campaign, form = request.campaign, WebhookForm(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            added = services.add_webhook(campaign=campaign, actor=request.user, **form.cleaned_data)
            messages.success(request, _("Added. Give the receiver its secret, then send a test."))
            return redirect("webhook", campaign.slug, added.uuid)
    context = {
        "form": form,
        "webhooks": campaign.webhooks.order_by("pk"),
        "hosts": ", ".join(allowed_hosts()),
        "variable": VARIABLE,
    }
    return form_page(request, "webhooks/index.html", context)


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def webhook(request: CampaignRequest, id: UUID) -> HttpResponse:
    slug, found = request.campaign.slug, services.webhook_by_id(request.campaign, id)
    if request.method == "POST":
        match action := request.POST.get("action"):
            case "test":
                services.queue_test(found)
            case "pause" | "resume":
                services.set_active(webhook=found, actor=request.user, active=action == "resume")
            case "remove":
                services.remove_webhook(webhook=found, actor=request.user)
                messages.success(request, _("The webhook is removed."))
                return redirect("webhooks", slug)
        return redirect("webhook", slug, id)

    log = found.deliveries.select_related("building").order_by("-pk")
    before = id_in_query(request, "before")
    rows = list((log.filter(pk__lt=before) if before else log)[: LOG_ROWS + 1])
    context = {
        "webhook": found,
        "events": [EVENT_LABELS[event] for event in found.events],
        "waiting": sending.waiting(found).count(),
        "rows": [(row, EVENT_LABELS[row.event]) for row in rows[:LOG_ROWS]],
        "older": rows[LOG_ROWS - 1].pk if len(rows) > LOG_ROWS else None,
    }
    response = render(request, "webhooks/webhook.html", context)
    if services.running_test(found):
        response["Refresh"] = REFRESH_S
    return response
