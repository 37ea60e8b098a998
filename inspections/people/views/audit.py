from django.http import HttpResponse
from django.shortcuts import render

from inspections.core.access import Action
from inspections.people.display import changes_in, label_of
from inspections.web.views.base import CampaignRequest, campaign_page, id_in_query

PAGE_SIZE = 50


@campaign_page(get=Action.MANAGE)
def audit(request: CampaignRequest) -> HttpResponse:
    everything = request.GET.get("show") == "all"
    trail = request.campaign.audit.select_related("actor", "building").order_by("-pk")
    if not everything:
        trail = trail.filter(building=None)
    if before := id_in_query(request, "before"):
        trail = trail.filter(pk__lt=before)
    entries = list(trail[: PAGE_SIZE + 1])
    context = {
        "everything": everything,
        "rows": [(each, label_of(each), changes_in(each)) for each in entries[:PAGE_SIZE]],
        "next_before": entries[-2].pk if len(entries) > PAGE_SIZE else None,
    }
    return render(request, "people/audit.html", context)
