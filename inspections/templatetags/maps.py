from typing import Any

from django import template
from django.conf import settings

register = template.Library()


@register.inclusion_tag("web/maps/head.html")
def map_head() -> dict[str, Any]:
    """Leaflet and the map's styles, for a page's head."""
    return {}


@register.inclusion_tag("web/maps/box.html", takes_context=True)
def map_box(context: dict[str, Any], id: str, label: str) -> dict[str, Any]:
    """The element to give to `createMap` of web/map.js."""
    return {
        "id": id,
        "label": label,
        "campaign": context["request"].campaign,
        "tile_url": settings.MAP_TILE_URL,
        "tile_credit": settings.MAP_TILE_CREDIT,
    }
