from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path

from inspections.selectors.summary import summary
from inspections.views.base import CAMPAIGN, CampaignRequest, campaign_page


@campaign_page()
def dashboard(request: CampaignRequest) -> HttpResponse:
    return render(request, "dashboard/index.html", {"summary": summary(request.campaign)})


urlpatterns = [path(CAMPAIGN, dashboard, name="dashboard")]
