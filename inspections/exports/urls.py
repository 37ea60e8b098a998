from django.urls import path

from inspections.exports import views
from inspections.exports.api import Export, InspectionsExport
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path(f"{CAMPAIGN}export/<slug:format>/", views.export, name="export"),
    path(
        f"{CAMPAIGN}inspections/export/<slug:format>/",
        views.export_inspections,
        name="inspections-export",
    ),
]

api_urlpatterns = [
    path(f"{API_CAMPAIGN}export/<slug:file_format>/", Export.as_view(), name="export"),
    path(
        f"{API_CAMPAIGN}inspections/export/<slug:file_format>/",
        InspectionsExport.as_view(),
        name="inspections-export",
    ),
]
