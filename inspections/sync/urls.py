from django.urls import path

from inspections.sync import views
from inspections.sync.api.changes import Changes
from inspections.sync.api.field import FieldBuildings, Session, Setup, Worklist
from inspections.sync.api.outbox import OutboxImports, QueuedPosting
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path("connect/", views.connect, name="connect"),
    path("connect/quaketag.crt", views.certificate, name="connect-certificate"),
    path("field/", views.app, name="field"),
    path("field/sw.js", views.service_worker, name="field-worker"),
    path("field/manifest.webmanifest", views.manifest, name="field-manifest"),
    path("field/app/<slug:release>/<path:name>", views.app_file, name="field-file"),
    path(f"{CAMPAIGN}imports/outbox/", views.outbox_import, name="outbox-import"),
]

api_urlpatterns = [
    path(f"{API_CAMPAIGN}changes/", Changes.as_view(), name="changes"),
    path("field/session/", Session.as_view(), name="field-session"),
    path(f"{API_CAMPAIGN}field/setup/", Setup.as_view(), name="field-setup"),
    path(f"{API_CAMPAIGN}field/worklist/", Worklist.as_view(), name="field-worklist"),
    path(f"{API_CAMPAIGN}field/buildings/", FieldBuildings.as_view(), name="field-buildings"),
    path(f"{API_CAMPAIGN}outbox-imports/", OutboxImports.as_view(), name="outbox-imports"),
    path(
        f"{API_CAMPAIGN}buildings/<uuid:id>/postings/<uuid:posting_id>/",
        QueuedPosting.as_view(),
        name="queued-posting",
    ),
]
