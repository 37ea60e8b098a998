from django.urls import path

from inspections.campaigns import views
from inspections.campaigns.api import (
    CampaignDetail,
    Campaigns,
    Confirmation,
    Policies,
    PolicyChangeDetail,
    PolicyChanges,
    PolicyMoves,
)
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path("", views.home, name="home"),
    path("campaigns/", views.campaigns, name="campaigns"),
    path("campaigns/new/", views.new_campaign, name="new-campaign"),
    path(f"{CAMPAIGN}settings/policy/", views.policy, name="policy"),
    path(f"{CAMPAIGN}settings/policy/<uuid:id>/", views.policy_change, name="policy-change"),
    path(f"{CAMPAIGN}settings/", views.campaign_settings, name="settings"),
]

api_urlpatterns = [
    path("campaigns/", Campaigns.as_view(), name="campaigns"),
    path(API_CAMPAIGN, CampaignDetail.as_view(), name="campaign"),
    path(f"{API_CAMPAIGN}policies/", Policies.as_view(), name="policies"),
    path(f"{API_CAMPAIGN}policy-changes/", PolicyChanges.as_view(), name="policy-changes"),
    path(
        f"{API_CAMPAIGN}policy-changes/<uuid:id>/",
        PolicyChangeDetail.as_view(),
        name="policy-change",
    ),
    path(
        f"{API_CAMPAIGN}policy-changes/<uuid:id>/moves/", PolicyMoves.as_view(), name="policy-moves"
    ),
    path(
        f"{API_CAMPAIGN}policy-changes/<uuid:id>/confirmation/",
        Confirmation.as_view(),
        name="policy-confirmation",
    ),
]
