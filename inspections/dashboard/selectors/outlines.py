"""Districts as a map draws them."""

from datetime import datetime
from functools import lru_cache
from typing import Any

from inspections.models.buildings import District
from inspections.models.campaigns import Campaign

# Detail finer than this share of a district's width is dropped.
TOLERANCE = 0.001


def district_outlines(campaign: Campaign) -> dict[str, Any]:
    """GeoJSON."""
    revision = campaign.districts_revision
    features = _features(campaign.pk, campaign.created_at, revision) if revision else []
    return {"type": "FeatureCollection", "features": features}


@lru_cache(maxsize=8)
def _features(campaign_id: int, created_at: datetime, revision: int) -> list[dict[str, Any]]:
    # Shapely is loaded only by campaigns that have districts.
    from shapely.geometry import mapping, shape

    features = []
    for district in District.objects.filter(campaign_id=campaign_id, geometry__isnull=False):
        if not district.geometry or (outline := shape(district.geometry)).is_empty:
            continue
        west, _, east, _ = outline.bounds
        centre = outline.representative_point()
        features.append(
            {
                "type": "Feature",
                "id": district.pk,
                "properties": {"name": district.name, "centre": [centre.x, centre.y]},
                "geometry": mapping(outline.simplify(TOLERANCE * (east - west))),
            }
        )
    return features
