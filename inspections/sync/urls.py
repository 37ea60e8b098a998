from django.urls import path

from inspections.sync.api.changes import Changes
from inspections.sync.api.field import FieldBuildings, Session, Setup, Worklist
from inspections.sync.api.outbox import OutboxImports
from inspections.sync.api.queued_postings import QueuedPosting
from inspections.sync.views import connect, field, outbox
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path("connect/", connect.connect, name="connect"),
    path("connect/quaketag.crt", connect.certificate, name="connect-certificate"),
    path("field/", field.app, name="field"),
    path("field/sw.js", field.service_worker, name="field-worker"),
    path("field/manifest.webmanifest", field.manifest, name="field-manifest"),
    path("field/app/<slug:release>/<path:name>", field.app_file, name="field-file"),
    path(f"{CAMPAIGN}imports/outbox/", outbox.outbox_import, name="outbox-import"),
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
