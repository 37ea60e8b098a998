from django.contrib import messages
from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from inspections.core.access import Action
from inspections.lib.errors import Invalid
from inspections.models.campaigns import Campaign
from inspections.operations.display import PROBLEMS, QUEUES
from inspections.operations.selectors import failed_jobs, status_of_campaign
from inspections.operations.services import retry_failed
from inspections.web.views.base import CampaignRequest, campaign_page

MOST_SHOWN = 50


def health(request: HttpRequest) -> JsonResponse:
    """Say whether the database answers. Inspections are taken even while the broker is down."""
    try:
        Campaign.objects.exists()
    except Error:
        return JsonResponse({"status": "no database"}, status=503)
    return JsonResponse({"status": "ok"})


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def status(request: CampaignRequest) -> HttpResponse:
    if request.method == "POST":
        if retry_failed(campaign=request.campaign, actor=request.user, job_id=_job_id(request)):
            messages.success(request, _("The work has been queued again."))
        return redirect("status", request.campaign.slug)
    found = status_of_campaign(request.campaign)
    failed = failed_jobs(request.campaign).order_by("priority", "pk")[:MOST_SHOWN]
    context = {
        "status": found,
        "problems": [PROBLEMS[problem] for problem in found.problems],
        "queues": [(QUEUES[queue.name], queue) for queue in found.queues],
        "failed": [(QUEUES.get(job.queue, job.queue), job) for job in failed],
        "has_more": sum(queue.failed for queue in found.queues) > MOST_SHOWN,
    }
    return render(request, "operations/status.html", context)


def _job_id(request: CampaignRequest) -> int | None:
    text = request.POST.get("job", "all")
    if text == "all":
        return None
    if not (text.isdecimal() and len(text) <= 18):
        raise Invalid.field("job", _("Expected the id of a row on the page."))
    return int(text)
