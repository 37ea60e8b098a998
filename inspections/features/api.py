from collections.abc import Collection
from typing import Any
from uuid import UUID
from zoneinfo import ZoneInfo

from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from inspections.core.filters import Selection
from inspections.core.selectors.buildings import building_by_id, buildings_of
from inspections.counts.selectors.counts import known_count
from inspections.dashboard.selectors import bounds_of
from inspections.exports.api import Download
from inspections.exports.columns import ATTRIBUTE_PREFIX
from inspections.exports.geojson import feature_of
from inspections.exports.rows import batches, local_time
from inspections.features import description
from inspections.features.description import COLLECTION, GEOJSON, ITEMS, JSON, JSON_SCHEMA, OPENAPI
from inspections.features.query import PageQuery, changed_in, in_box, selection_of
from inspections.lib.errors import Invalid, NotFound
from inspections.models.buildings import BuildingQuerySet
from inspections.web.api import unknown_names
from inspections.web.api.paging import count_that_fits

CRS84 = "http://www.opengis.net/def/crs/OGC/1.3/CRS84"
CLASSES = [
    f"http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/{name}"
    for name in ("core", "geojson", "oas30")
]


class Resource(Download):
    parameters: Collection[str] = ("f",)

    def check_query(self, names: Collection[str]) -> None:
        """The standard has an unknown parameter refused, whatever the client prefers."""
        if unknown := set(names).difference(self.parameters):
            raise unknown_names.refusal(unknown)
        if self.request.query_params.get("f", "json").lower() not in description.FORMAT_NAMES:
            choices = {"choices": ", ".join(description.FORMAT_NAMES)}
            raise Invalid.field("f", _("Choose one of these: %(choices)s.") % choices)

    @property
    def root_url(self) -> str:
        return self.request.build_absolute_uri(reverse("api:features", args=[self.campaign.slug]))

    def link(self, relation: str, path: str, kind: str = JSON) -> dict[str, str]:
        return {"rel": relation, "type": kind, "href": self.root_url + path}

    def collection(self) -> dict[str, Any]:
        bounds = bounds_of(Selection(self.campaign))
        return {
            "id": "buildings",
            "title": self.campaign.name,
            "description": _("The buildings, with their standing tags."),
            "itemType": "feature",
            "crs": [CRS84],
            **({"extent": {"spatial": {"bbox": [bounds], "crs": CRS84}}} if bounds else {}),
            "links": [
                self.link("self", COLLECTION),
                self.link("items", ITEMS, GEOJSON),
                self.link("describedby", f"{COLLECTION}/schema", JSON_SCHEMA),
                # GDAL 3.6 knows only this spelling.
                self.link("describedBy", f"{COLLECTION}/schema", JSON_SCHEMA),
            ],
        }

    def features(self, buildings: BuildingQuerySet, most: int) -> dict[int, dict[str, Any]]:
        """The first of the buildings, by their places in the order of paging."""
        zone, found = ZoneInfo(self.campaign.time_zone), {}
        for *row, updated_at, pk in next(
            batches(buildings, zone, "updated_at", "id", hidden=self.hidden, size=most), []
        ):
            found[pk] = feature_of(row) | {"id": row[0]}
            properties = found[pk]["properties"]
            if "updated_at" in properties:
                properties[f"{ATTRIBUTE_PREFIX}updated_at"] = properties["updated_at"]
            properties["updated_at"] = local_time(updated_at, zone)
        return found


class Landing(Resource):
    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, slug: str) -> Response:
        """The landing page of an OGC API - Features service with the collection `buildings`."""
        manual = request.build_absolute_uri(reverse("api-docs"))
        links = [
            self.link("self", ""),
            self.link("service-desc", "api", OPENAPI),
            {"rel": "service-doc", "type": "text/html", "href": manual},
            self.link("conformance", "conformance"),
            self.link("data", "collections"),
        ]
        about = _("The buildings, with their standing tags.")
        return Response({"title": self.campaign.name, "description": about, "links": links})


class InnerResource(Resource):
    """Described by the service's own document."""

    schema = None


class Definition(InnerResource):
    def get(self, request: Request, slug: str) -> Response:
        document = description.openapi(self.root_url, self.campaign.name)
        return Response(document, content_type=OPENAPI)


class Conformance(InnerResource):
    def get(self, request: Request, slug: str) -> Response:
        return Response({"conformsTo": CLASSES})


class Collections(InnerResource):
    def get(self, request: Request, slug: str) -> Response:
        links = [self.link("self", "collections")]
        return Response({"links": links, "collections": [self.collection()]})


class BuildingCollection(InnerResource):
    def get(self, request: Request, slug: str) -> Response:
        return Response(self.collection())


class FeatureSchema(InnerResource):
    def get(self, request: Request, slug: str) -> Response:
        return Response(description.feature_schema(), content_type=JSON_SCHEMA)


class Items(InnerResource):
    parameters = [each["name"] for each in description.ITEM_PARAMETERS]

    def get(self, request: Request, slug: str) -> Response:
        given = request.query_params
        query = PageQuery(data=given)
        query.is_valid(raise_exception=True)
        limit, cursor = query.validated_data["limit"], query.validated_data["cursor"]
        selection, narrowed = selection_of(self.campaign, given), Q()
        if box := given.get("bbox"):
            narrowed &= in_box(box)
        if period := given.get("datetime"):
            narrowed &= changed_in(period, ZoneInfo(self.campaign.time_zone))
        buildings = selection.buildings.filter(narrowed)

        later = buildings.filter(pk__gt=cursor).order_by("pk")
        limit = count_that_fits(later.defer("footprint"), limit)
        found = self.features(later, limit + 1)
        places = list(found)[:limit]
        here = request.build_absolute_uri()
        links = [{"rel": "self", "type": GEOJSON, "href": here}]
        if len(found) > limit:
            following = replace_query_param(here, "cursor", places[-1])
            links.append({"rel": "next", "type": GEOJSON, "href": following})
        matched = None if narrowed else known_count(selection)
        # Counting again for each later page would cost more than the page.
        if matched is None and not cursor:
            matched = buildings.count() if len(found) > limit else len(found)
        page = {
            "type": "FeatureCollection",
            **({} if matched is None else {"numberMatched": matched}),
            "numberReturned": len(places),
            "timeStamp": timezone.now(),
            "links": links,
            "features": [found[pk] for pk in places],
        }
        return Response(page, content_type=GEOJSON)


class Item(InnerResource):
    def get(self, request: Request, slug: str, id: UUID) -> Response:
        building = building_by_id(self.campaign, id)
        found = self.features(buildings_of(self.campaign).filter(pk=building.pk), 1)
        if not found:
            raise NotFound(_("This building is retired. Restore it first."))
        links = [
            self.link("self", f"{ITEMS}/{building.uuid}", GEOJSON),
            self.link("collection", COLLECTION),
        ]
        return Response(found[building.pk] | {"links": links}, content_type=GEOJSON)
