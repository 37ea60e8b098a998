from django.urls import path

from inspections.web.urls import API_CAMPAIGN, CAMPAIGN
from inspections.webhooks import api, views

_ONE = f"{API_CAMPAIGN}webhooks/<uuid:id>/"

urlpatterns = [
    path(f"{CAMPAIGN}settings/webhooks/", views.webhooks, name="webhooks"),
    path(f"{CAMPAIGN}settings/webhooks/<uuid:id>/", views.webhook, name="webhook"),
]

api_urlpatterns = [
    path(f"{API_CAMPAIGN}webhooks/", api.Webhooks.as_view(), name="webhooks"),
    path(_ONE, api.WebhookDetail.as_view(), name="webhook"),
    path(f"{_ONE}test/", api.WebhookTrial.as_view(), name="webhook-test"),
    path(f"{_ONE}deliveries/", api.Deliveries.as_view(), name="webhook-deliveries"),
]
