from django.http import HttpResponse
from django.shortcuts import render

from inspections.buildings.selectors.listing import page_of
from inspections.core.filters import Selection
from inspections.counts.selectors.counts import known_count
from inspections.counts.selectors.statistics import group_names
from inspections.dashboard.views import MAP_TAGS
from inspections.web.filter_controls import controls, query_of, stated
from inspections.web.views.base import CampaignRequest, campaign_page

FILTERS = ("district", "team", "use", "work", "review_reason", "stage")


@campaign_page()
def buildings(request: CampaignRequest) -> HttpResponse:
    selection = Selection(request.campaign, request.GET)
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
        "stated": stated(selection, names, besides=(*FILTERS, "q", "tag")),
        "query": query_of(selection),
    }
    return render(request, "buildings/list.html", context)
