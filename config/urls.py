from importlib import import_module

from django.urls import URLPattern, URLResolver, include, path

API = [
    "inspections.api.account",
    "inspections.api.assess",
    "inspections.api.audit",
    "inspections.api.building_record",
    "inspections.api.buildings",
    "inspections.api.campaigns",
    "inspections.api.changes",
    "inspections.api.checks",
    "inspections.api.decisions",
    "inspections.api.dispatch",
    "inspections.api.exports",
    "inspections.api.field",
    "inspections.api.imports",
    "inspections.api.inspections",
    "inspections.api.invitations",
    "inspections.api.map",
    "inspections.api.member_access",
    "inspections.api.members",
    "inspections.api.outbox",
    "inspections.api.photos",
    "inspections.api.policies",
    "inspections.api.queued_postings",
    "inspections.api.records",
    "inspections.api.review",
    "inspections.api.scenario_ranking",
    "inspections.api.scenarios",
    "inspections.api.statistics",
    "inspections.api.status",
    "inspections.api.summary",
    "inspections.api.teams",
    "inspections.api.tokens",
]
PAGES = [
    "inspections.views.account",
    "inspections.views.aftershocks",
    "inspections.views.api_docs",
    "inspections.views.audit",
    "inspections.views.building",
    "inspections.views.building_changes",
    "inspections.views.building_list",
    "inspections.views.campaign_settings",
    "inspections.views.checks",
    "inspections.views.connect",
    "inspections.views.dashboard",
    "inspections.views.dispatch",
    "inspections.views.exports",
    "inspections.views.field",
    "inspections.views.health",
    "inspections.views.home",
    "inspections.views.imports",
    "inspections.views.invitations",
    "inspections.views.member",
    "inspections.views.merging",
    "inspections.views.outbox",
    "inspections.views.people",
    "inspections.views.photos",
    "inspections.views.placards",
    "inspections.views.policy",
    "inspections.views.public",
    "inspections.views.records",
    "inspections.views.review",
    "inspections.views.scenario_map",
    "inspections.views.scenarios",
    "inspections.views.secret_links",
    "inspections.views.sign_in",
    "inspections.views.status",
]


def _routes_of(modules: list[str]) -> list[URLPattern]:
    return [route for name in modules for route in import_module(name).urlpatterns]


urlpatterns: list[URLPattern | URLResolver] = [
    path("api/v1/", include((_routes_of(API), "api"))),
    *_routes_of(PAGES),
]

handler400 = "inspections.views.failures.bad_request"
handler403 = "inspections.views.failures.forbidden"
handler404 = "inspections.views.failures.not_found"
handler500 = "inspections.views.failures.server_error"
