from django.urls import path

from inspections.imports import held_api, held_views, views
from inspections.imports.api import (
    FormTemplate,
    ImportDetail,
    ImportPreview,
    Imports,
    Options,
    Rows,
    Start,
    UndoImport,
)
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path(f"{CAMPAIGN}imports/", views.imports, name="imports"),
    path(f"{CAMPAIGN}imports/template/", views.form_template, name="form-template"),
    path(f"{CAMPAIGN}imports/<uuid:id>/", views.one_import, name="import"),
    path(f"{CAMPAIGN}imports/<uuid:id>/report/", views.import_report, name="import-report"),
    path(f"{CAMPAIGN}imports/<uuid:id>/undo/", views.undo_import, name="undo-import"),
    path(f"{CAMPAIGN}imports/held-forms/", held_views.held_list, name="held-forms"),
    path(f"{CAMPAIGN}imports/held-forms/<uuid:id>/", held_views.held_form, name="held-form"),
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
    path(f"{API_CAMPAIGN}imports/<uuid:id>/undo/", UndoImport.as_view(), name="undo-import"),
    path(f"{API_CAMPAIGN}held-forms/", held_api.HeldForms.as_view(), name="held-forms"),
    path(
        f"{API_CAMPAIGN}held-forms/<uuid:id>/", held_api.HeldFormDetail.as_view(), name="held-form"
    ),
    path(
        f"{API_CAMPAIGN}held-forms/<uuid:id>/settlement/",
        held_api.Settlement.as_view(),
        name="settle-form",
    ),
    path(f"{API_CAMPAIGN}form-template/", FormTemplate.as_view(), name="form-template"),
]
