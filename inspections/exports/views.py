from django.http import StreamingHttpResponse
from django.urls import path

from inspections.exports import export_response
from inspections.web.views.base import CAMPAIGN, CampaignRequest, campaign_page


@campaign_page()
def export(request: CampaignRequest, format: str) -> StreamingHttpResponse:
    return export_response(request.campaign, format, request.GET)


urlpatterns = [path(f"{CAMPAIGN}export/<slug:format>/", export, name="export")]
