from django.urls import path

from inspections.dashboard import views
from inspections.dashboard.api import Bounds, Map, Outlines, StatisticsView, SummaryView
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path(CAMPAIGN, views.dashboard, name="dashboard"),
    path(f"{CAMPAIGN}situation-report/", views.situation_report, name="situation-report"),
]

api_urlpatterns = [
    path(f"{API_CAMPAIGN}map/", Map.as_view(), name="map"),
    path(f"{API_CAMPAIGN}map/bounds/", Bounds.as_view(), name="map-bounds"),
    path(f"{API_CAMPAIGN}map/districts/", Outlines.as_view(), name="map-districts"),
    path(f"{API_CAMPAIGN}statistics/", StatisticsView.as_view(), name="statistics"),
    path(f"{API_CAMPAIGN}summary/", SummaryView.as_view(), name="summary"),
]
