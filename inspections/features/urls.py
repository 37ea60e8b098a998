from django.urls import path

from inspections.features import api
from inspections.features.description import COLLECTION, ITEMS
from inspections.web.urls import API_CAMPAIGN

_ROOT = f"{API_CAMPAIGN}features/"
_INNER = [
    ("api", api.Definition, "features-api"),
    ("conformance", api.Conformance, "features-conformance"),
    ("collections", api.Collections, "features-collections"),
    (COLLECTION, api.BuildingCollection, "features-collection"),
    (f"{COLLECTION}/schema", api.FeatureSchema, "features-schema"),
    (ITEMS, api.Items, "features-items"),
    (f"{ITEMS}/<uuid:id>", api.Item, "features-item"),
]

api_urlpatterns = [
    path(_ROOT, api.Landing.as_view(), name="features"),
    # The standard's paths have no last slash, and all our others have one.
    *(
        path(f"{_ROOT}{route}{end}", view.as_view(), name=name)
        for route, view, name in _INNER
        for end in ("", "/")
    ),
]
