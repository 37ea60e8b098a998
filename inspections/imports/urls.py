from django.urls import path

from inspections.imports import views
from inspections.imports.api import (
    FormTemplate,
    ImportDetail,
    ImportPreview,
    Imports,
    Options,
    Rows,
    Start,
)
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path(f"{CAMPAIGN}imports/", views.imports, name="imports"),
    path(f"{CAMPAIGN}imports/template/", views.form_template, name="form-template"),
    path(f"{CAMPAIGN}imports/<uuid:id>/", views.one_import, name="import"),
    path(f"{CAMPAIGN}imports/<uuid:id>/report/", views.import_report, name="import-report"),
]

api_urlpatterns = [
    path(f"{API_CAMPAIGN}imports/", Imports.as_view(), name="imports"),
    path(f"{API_CAMPAIGN}imports/<uuid:id>/", ImportDetail.as_view(), name="import"),
    path(f"{API_CAMPAIGN}imports/<uuid:id>/options/", Options.as_view(), name="import-options"),
    path(
        f"{API_CAMPAIGN}imports/<uuid:id>/preview/", ImportPreview.as_view(), name="import-preview"
    ),
    path(f"{API_CAMPAIGN}imports/<uuid:id>/start/", Start.as_view(), name="import-start"),
    path(f"{API_CAMPAIGN}imports/<uuid:id>/rows/", Rows.as_view(), name="import-rows"),
    path(f"{API_CAMPAIGN}form-template/", FormTemplate.as_view(), name="form-template"),
]
