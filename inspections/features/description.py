"""The service's own OpenAPI 3.0 document, and its features' JSON Schema.

GIS clients learn the page size, the filters and the fields' types from these. They cannot use
the main API's schema, which is OpenAPI 3.1 and has other paths.
"""

from typing import Any

from config.version import __version__
from inspections.core.filters import BuildingFilter
from inspections.exports.columns import COLUMNS
from inspections.exports.rows import type_of
from inspections.features.query import DEFAULT_LIMIT, FILTERS, MAX_LIMIT

JSON = "application/json"
GEOJSON = "application/geo+json"
OPENAPI = "application/vnd.oai.openapi+json;version=3.0"
JSON_SCHEMA = "application/schema+json"
COLLECTION = "collections/buildings"
ITEMS = f"{COLLECTION}/items"
# What clients send to choose JSON, which is all that there is.
FORMAT_NAMES = ("json", "geojson")

_JSON_TYPES = {str: "string", int: "integer", float: "number", bool: "boolean"}


def _parameter(name: str, description: str, **schema: Any) -> dict[str, Any]:
    return {
        "name": name,
        "in": "query",
        "description": description,
        "required": False,
        "style": "form",
        "explode": False,
        "schema": {"type": "string", **schema},
    }


def _filter(name: str) -> dict[str, Any]:
    choices = BuildingFilter.base_filters[name].extra.get("choices", ())
    values = ", ".join(value for value, _label in choices)
    described = {
        "tag": f"One or more of: {values}.",
        "district": "A district's name, or `none`.",
        "q": "Words in the name, address or register number.",
    }
    return _parameter(name, described.get(name, f"One of: {values}."))


_FORMAT = _parameter("f", "Every answer is JSON.", enum=list(FORMAT_NAMES))
ITEM_PARAMETERS = [
    _FORMAT,
    _parameter(
        "limit",
        "The most features on a page.",
        type="integer",
        minimum=1,
        maximum=MAX_LIMIT,
        default=DEFAULT_LIMIT,
    ),
    _parameter("cursor", "From the link to the next page."),
    _parameter(
        "bbox",
        "West, south, east and north, in degrees.",
        type="array",
        minItems=4,
        maxItems=6,
        items={"type": "number"},
    ),
    _parameter("datetime", "When the building last changed: a time, or `start/end`."),
    *map(_filter, FILTERS),
]


def openapi(root_url: str, title: str) -> dict[str, Any]:
    def read(summary: str, kind: str = JSON, parameters: Any = (_FORMAT,)) -> dict[str, Any]:
        answers = {
            "200": {"description": summary, "content": {kind: {"schema": {"type": "object"}}}},
            "400": {"description": "A parameter is unknown, or its value is not valid."},
            "401": {"description": "The token is missing or unknown."},
            "404": {"description": "There is no such thing, or you are not a member."},
        }
        return {"get": {"summary": summary, "parameters": list(parameters), "responses": answers}}

    feature_id = {"name": "featureId", "in": "path", "required": True, "schema": {"type": "string"}}
    return {
        "openapi": "3.0.3",
        "info": {"title": title, "version": __version__},
        "servers": [{"url": root_url.rstrip("/")}],
        "security": [{"token": []}],
        "components": {"securitySchemes": {"token": {"type": "http", "scheme": "bearer"}}},
        "paths": {
            "/": read("The landing page"),
            "/api": read("This document", OPENAPI),
            "/conformance": read("The standard's classes that the service implements"),
            "/collections": read("The collections"),
            f"/{COLLECTION}": read("The collection of buildings"),
            f"/{COLLECTION}/schema": read("The schema of a building", JSON_SCHEMA),
            f"/{ITEMS}": read("A page of buildings", GEOJSON, ITEM_PARAMETERS),
            f"/{ITEMS}/{{featureId}}": read("One building", GEOJSON, [feature_id, _FORMAT]),
        },
    }


def feature_schema() -> dict[str, Any]:
    """Without it, a client takes a score for text if its first page has none."""
    fields = {name: {"type": _JSON_TYPES[type_of(name)]} for name in (*COLUMNS, "updated_at")}
    for name in ("first_visited_at", "reinspection_due_since", "updated_at"):
        fields[name]["format"] = "date-time"
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "type": "object",
        "properties": {
            "type": {"type": "string", "enum": ["Feature"], "default": "Feature"},
            "properties": {"type": "object", "properties": fields},
        },
    }
