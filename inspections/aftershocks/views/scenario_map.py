"""What the scenario's map draws: the top of the list, and the shaking under it."""

from uuid import UUID

from django.http import HttpResponse, JsonResponse
from django.utils.translation import gettext as _

from inspections.aftershocks.arrays import load_grid
from inspections.aftershocks.margins import margin
from inspections.aftershocks.selectors.scenarios import ranking, scenario_by_id
from inspections.aftershocks.shading import shading_png
from inspections.aftershocks.views.scenarios import MOST_MAPPED
from inspections.lib.errors import Invalid, NotFound
from inspections.models.scenarios import Unranked
from inspections.web.views.base import CampaignRequest, campaign_page


@campaign_page()
def places(request: CampaignRequest, id: UUID) -> HttpResponse:
    rows = ranking(scenario_by_id(request.campaign, id)).prefetch_related("building")
    shown = [
        {
            "id": row.building.uuid,
            "name": str(row.building),
            "position": [row.building.latitude, row.building.longitude],
            "tag": row.tag or None,
            "place": None if row.unranked else place,
            "urgent": row.margin is not None and row.margin < 1 and not row.out_of_use,
            "text": Unranked(row.unranked).label
            if row.margin is None
            else _("Margin: %(margin)s") % {"margin": margin(row.margin)},
            "strength_assumed": row.strength_assumed,
        }
        for place, row in enumerate(rows[:MOST_MAPPED], start=1)
        if row.building.latitude is not None and row.building.longitude is not None
    ]
    return JsonResponse({"buildings": shown})


@campaign_page()
def shaking(request: CampaignRequest, id: UUID) -> HttpResponse:
    scenario = scenario_by_id(request.campaign, id)
    if not scenario.grid_path:
        raise NotFound(_("This scenario has no ShakeMap."))
    try:
        west, south, east, north = map(float, request.GET.get("box", "").split(","))
        if not (-720 <= west < east <= 720 and -90 <= south < north <= 90):
            raise ValueError
    except ValueError:
        raise Invalid.field("box", _("Give west, south, east and north, in degrees.")) from None
    picture = shading_png(load_grid(scenario.grid_path), west, south, east, north)
    return HttpResponse(picture, content_type="image/png")
