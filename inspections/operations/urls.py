from django.urls import path

from inspections.operations import views
from inspections.operations.api import FailedJobs, Retries, StatusView
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path("healthz", views.health, name="health"),
    path(f"{CAMPAIGN}status/", views.status, name="status"),
]

api_urlpatterns = [
    path(f"{API_CAMPAIGN}status/", StatusView.as_view(), name="status"),
    path(f"{API_CAMPAIGN}status/failed-jobs/", FailedJobs.as_view(), name="failed-jobs"),
    path(f"{API_CAMPAIGN}status/retries/", Retries.as_view(), name="job-retries"),
]
