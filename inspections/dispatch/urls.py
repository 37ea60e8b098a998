from django.urls import path

from inspections.dispatch import views
from inspections.dispatch.api import Assignments, AssignmentUndo, LoadsView
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path(f"{CAMPAIGN}dispatch/", views.dispatch, name="dispatch"),
    path(f"{CAMPAIGN}dispatch/assignments/<uuid:id>/", views.assignment, name="assignment"),
    path(f"{CAMPAIGN}dispatch/assignments/<uuid:id>/undo/", views.undo, name="undo-assignment"),
]

api_urlpatterns = [
    path(f"{API_CAMPAIGN}assignments/", Assignments.as_view(), name="assignments"),
    path(f"{API_CAMPAIGN}assignments/loads/", LoadsView.as_view(), name="loads"),
    path(
        f"{API_CAMPAIGN}assignments/<uuid:id>/undo/",
        AssignmentUndo.as_view(),
        name="undo-assignment",
    ),
]
