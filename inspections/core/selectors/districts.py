from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache

import shapely
from shapely.geometry import shape

from inspections.models.buildings import District
from inspections.models.campaigns import Campaign


def district_ids_at(
    campaign: Campaign, positions: Sequence[tuple[float, float]]
) -> list[int | None]:
    """The district at each longitude and latitude."""
    found: list[int | None] = [None] * len(positions)
    ids, shapes = _shapes(campaign.pk, campaign.created_at, campaign.districts_revision)
    if positions and shapes:
        points = shapely.STRtree(shapely.points(positions))
        for district, point in points.query(shapes, predicate="intersects").T:
            found[point] = ids[district]
    return found


@lru_cache(maxsize=8)
def _shapes(
    campaign_id: int, created_at: datetime, revision: int
) -> tuple[list[int], list[shapely.Geometry]]:
    districts = District.objects.filter(campaign_id=campaign_id, geometry__isnull=False)
    rows = list(districts.values_list("pk", "geometry"))
    return [pk for pk, _ in rows], [shape(geometry) for _, geometry in rows if geometry]
