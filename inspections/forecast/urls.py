from django.urls import path

from inspections.forecast import views
from inspections.forecast.api import ChanceMapView, ForecastView
from inspections.forecast.plans import views as plans
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path(f"{CAMPAIGN}forecast/", views.overview, name="forecast"),
    path(f"{CAMPAIGN}dispatch/plans/", plans.plans, name="plans"),
    path(f"{CAMPAIGN}dispatch/plans/<uuid:id>/", plans.plan, name="plan"),
    path(f"{CAMPAIGN}dispatch/plans/<uuid:id>/undo/", plans.undo, name="undo-plan"),
]

api_urlpatterns = [
    path(f"{API_CAMPAIGN}forecast/", ForecastView.as_view(), name="forecast"),
    path(f"{API_CAMPAIGN}forecast/map/", ChanceMapView.as_view(), name="forecast-map"),
]
