"""Every route: each feature's pages, and its part of the API."""

from django.urls import include, path

from inspections.aftershocks import urls as aftershocks
from inspections.buildings import urls as buildings
from inspections.campaigns import urls as campaigns
from inspections.dashboard import urls as dashboard
from inspections.dispatch import urls as dispatch
from inspections.exchange import urls as exchange
from inspections.exports import urls as exports
from inspections.features import urls as features
from inspections.forecast import urls as forecast
from inspections.imports import urls as imports
from inspections.operations import urls as operations
from inspections.people import urls as people
from inspections.photos import urls as photos
from inspections.placards import urls as placards
from inspections.review import urls as review
from inspections.sync import urls as sync
from inspections.web import urls as web
from inspections.webhooks import urls as webhooks

api_urlpatterns = [
    *aftershocks.api_urlpatterns,
    *buildings.api_urlpatterns,
    *campaigns.api_urlpatterns,
    *dashboard.api_urlpatterns,
    *dispatch.api_urlpatterns,
    *exchange.api_urlpatterns,
    *exports.api_urlpatterns,
    *features.api_urlpatterns,
    *forecast.api_urlpatterns,
    *imports.api_urlpatterns,
    *operations.api_urlpatterns,
    *people.api_urlpatterns,
    *photos.api_urlpatterns,
    *review.api_urlpatterns,
    *sync.api_urlpatterns,
    *webhooks.api_urlpatterns,
]

urlpatterns = [
    path("api/v1/", include((api_urlpatterns, "api"))),
    *aftershocks.urlpatterns,
    *buildings.urlpatterns,
    *campaigns.urlpatterns,
    *dashboard.urlpatterns,
    *dispatch.urlpatterns,
    *exchange.urlpatterns,
    *exports.urlpatterns,
    *forecast.urlpatterns,
    *imports.urlpatterns,
    *operations.urlpatterns,
    *people.urlpatterns,
    *photos.urlpatterns,
    *placards.urlpatterns,
    *review.urlpatterns,
    *sync.urlpatterns,
    *web.urlpatterns,
    *webhooks.urlpatterns,
]
