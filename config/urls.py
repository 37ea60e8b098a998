"""Each module of pages or of the API keeps its routes beside its views, as `urlpatterns`."""

from django.urls import URLPattern, URLResolver, include, path

from inspections.discovery import modules_of


def _routes_of(package: str) -> list[URLPattern]:
    return [route for module in modules_of(package) for route in getattr(module, "urlpatterns", [])]


urlpatterns: list[URLPattern | URLResolver] = [
    path("api/v1/", include((_routes_of("inspections.api"), "api"))),
    *_routes_of("inspections.views"),
]

handler400 = "inspections.views.failures.bad_request"
handler403 = "inspections.views.failures.forbidden"
handler404 = "inspections.views.failures.not_found"
handler500 = "inspections.views.failures.server_error"
