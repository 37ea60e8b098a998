from django.urls import path

from inspections.buildings import life_views, taking_back, views
from inspections.buildings.api.buildings import BuildingDetail, Buildings
from inspections.buildings.api.details import Details, PlacardFacts, Results, Stages
from inspections.buildings.api.inspections import InspectionDetail, Inspections, Withdrawal
from inspections.buildings.api.life import Restoration, Retirement, StageUndo
from inspections.buildings.api.results import Assess
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path(f"{CAMPAIGN}buildings/<uuid:uuid>/", views.building_page, name="building"),
    path(f"{CAMPAIGN}inspections/<uuid:uuid>/", views.inspection_page, name="inspection"),
    path(f"{CAMPAIGN}inspections/<uuid:uuid>/report/", views.report, name="report"),
    path(f"{CAMPAIGN}buildings/<uuid:uuid>/details/", views.details, name="building-details"),
    path(f"{CAMPAIGN}buildings/<uuid:uuid>/posting/", views.posting, name="building-posting"),
    path(f"{CAMPAIGN}buildings/<uuid:uuid>/stage/", views.stage, name="building-stage"),
    path(
        f"{CAMPAIGN}buildings/<uuid:uuid>/stages/<uuid:stage_id>/undo/",
        life_views.take_back_stage,
        name="stage-undo",
    ),
    path(f"{CAMPAIGN}buildings/<uuid:uuid>/retire/", life_views.retire, name="building-retire"),
    path(f"{CAMPAIGN}buildings/<uuid:uuid>/restore/", life_views.restore, name="building-restore"),
    path(f"{CAMPAIGN}buildings/retired/", life_views.retired, name="retired-buildings"),
    path(
        f"{CAMPAIGN}inspections/<uuid:uuid>/withdrawal/", taking_back.withdrawal, name="withdrawal"
    ),
    path(
        f"{CAMPAIGN}buildings/<uuid:uuid>/postings/<uuid:id>/undo/",
        taking_back.posting_undo,
        name="posting-undo",
    ),
    path(
        f"{CAMPAIGN}buildings/<uuid:uuid>/decisions/<uuid:id>/undo/",
        taking_back.decision_undo,
        name="decision-undo",
    ),
    path(f"{CAMPAIGN}buildings/", views.buildings, name="buildings"),
]

api_urlpatterns = [
    path("assess/", Assess.as_view(), name="assess"),
    path(f"{API_CAMPAIGN}buildings/", Buildings.as_view(), name="buildings"),
    path(f"{API_CAMPAIGN}buildings/<uuid:id>/", BuildingDetail.as_view(), name="building"),
    path(f"{API_CAMPAIGN}buildings/<uuid:id>/details/", Details.as_view(), name="building-details"),
    path(f"{API_CAMPAIGN}buildings/<uuid:id>/stages/", Stages.as_view(), name="stages"),
    path(
        f"{API_CAMPAIGN}buildings/<uuid:id>/stages/<uuid:stage_id>/undo/",
        StageUndo.as_view(),
        name="stage-undo",
    ),
    path(f"{API_CAMPAIGN}buildings/<uuid:id>/retirement/", Retirement.as_view(), name="retirement"),
    path(
        f"{API_CAMPAIGN}buildings/<uuid:id>/restoration/", Restoration.as_view(), name="restoration"
    ),
    path(f"{API_CAMPAIGN}buildings/<uuid:id>/placard/", PlacardFacts.as_view(), name="placard"),
    path(f"{API_CAMPAIGN}inspections/<uuid:id>/results/", Results.as_view(), name="results"),
    path(
        f"{API_CAMPAIGN}inspections/<uuid:id>/withdrawal/", Withdrawal.as_view(), name="withdrawal"
    ),
    path(f"{API_CAMPAIGN}inspections/", Inspections.as_view(), name="inspections"),
    path(f"{API_CAMPAIGN}inspections/<uuid:id>/", InspectionDetail.as_view(), name="inspection"),
]
