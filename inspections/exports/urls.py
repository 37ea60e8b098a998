from django.urls import path

from inspections.exports import views
from inspections.exports.api import Export
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path(f"{CAMPAIGN}export/<slug:format>/", views.export, name="export"),
]

api_urlpatterns = [
    path(f"{API_CAMPAIGN}export/<slug:file_format>/", Export.as_view(), name="export"),
]
