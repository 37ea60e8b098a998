from django.http import StreamingHttpResponse

from inspections.exports.download import export_response, inspections_response
from inspections.web.views.base import CampaignRequest, campaign_page


@campaign_page()
def export(request: CampaignRequest, format: str) -> StreamingHttpResponse:
    return export_response(request.campaign, format, request.GET, request.hidden)


@campaign_page()
def export_inspections(request: CampaignRequest, format: str) -> StreamingHttpResponse:
    return inspections_response(request.campaign, format, request.GET, request.hidden)
