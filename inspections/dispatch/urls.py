from django.urls import path

from inspections.dispatch import views
from inspections.dispatch.api import Assignments, LoadsView
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path(f"{CAMPAIGN}dispatch/", views.dispatch, name="dispatch"),
]

api_urlpatterns = [
    path(f"{API_CAMPAIGN}assignments/", Assignments.as_view(), name="assignments"),
    path(f"{API_CAMPAIGN}assignments/loads/", LoadsView.as_view(), name="loads"),
]
