from importlib import import_module

from django.urls import URLPattern, URLResolver, include, path

API = [
    "inspections.people.api.account",
    "inspections.buildings.api.assess",
    "inspections.people.api.audit",
    "inspections.buildings.api.details",
    "inspections.buildings.api.buildings",
    "inspections.campaigns.api.campaigns",
    "inspections.sync.api.changes",
    "inspections.aftershocks.api.checks",
    "inspections.review.api.decisions",
    "inspections.dispatch.api",
    "inspections.exports.api",
    "inspections.sync.api.field",
    "inspections.imports.api.imports",
    "inspections.buildings.api.inspections",
    "inspections.people.api.invitations",
    "inspections.dashboard.api.map",
    "inspections.people.api.member_access",
    "inspections.people.api.members",
    "inspections.sync.api.outbox",
    "inspections.photos.api",
    "inspections.campaigns.api.policies",
    "inspections.sync.api.queued_postings",
    "inspections.aftershocks.api.records",
    "inspections.review.api.review",
    "inspections.aftershocks.api.scenario_ranking",
    "inspections.aftershocks.api.scenarios",
    "inspections.dashboard.api.statistics",
    "inspections.operations.api",
    "inspections.dashboard.api.summary",
    "inspections.people.api.teams",
    "inspections.people.api.tokens",
]
PAGES = [
    "inspections.people.views.account",
    "inspections.aftershocks.views.overview",
    "inspections.web.views.api_docs",
    "inspections.people.views.audit",
    "inspections.buildings.views.building",
    "inspections.buildings.views.changes",
    "inspections.buildings.views.listing",
    "inspections.campaigns.views.settings",
    "inspections.aftershocks.views.checks",
    "inspections.sync.views.connect",
    "inspections.dashboard.views",
    "inspections.dispatch.views",
    "inspections.exports.views",
    "inspections.sync.views.field",
    "inspections.operations.views.health",
    "inspections.campaigns.views.home",
    "inspections.imports.views",
    "inspections.people.views.invitations",
    "inspections.people.views.member",
    "inspections.review.views.merging",
    "inspections.sync.views.outbox",
    "inspections.people.views.people",
    "inspections.photos.views",
    "inspections.placards.views.printing",
    "inspections.campaigns.views.policy",
    "inspections.placards.views.public",
    "inspections.aftershocks.views.records",
    "inspections.review.views.review",
    "inspections.aftershocks.views.scenario_map",
    "inspections.aftershocks.views.scenarios",
    "inspections.people.views.secret_links",
    "inspections.people.views.sign_in",
    "inspections.operations.views.status",
]


def _routes_of(modules: list[str]) -> list[URLPattern]:
    return [route for name in modules for route in import_module(name).urlpatterns]


urlpatterns: list[URLPattern | URLResolver] = [
    path("api/v1/", include((_routes_of(API), "api"))),
    *_routes_of(PAGES),
]

handler400 = "inspections.web.views.failures.bad_request"
handler403 = "inspections.web.views.failures.forbidden"
handler404 = "inspections.web.views.failures.not_found"
handler500 = "inspections.web.views.failures.server_error"
