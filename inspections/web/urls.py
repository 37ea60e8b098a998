from django.urls import path
from django.views.generic import TemplateView
from drf_spectacular.views import SpectacularJSONAPIView

# How the routes of one campaign begin.
CAMPAIGN = "c/<slug:slug>/"
API_CAMPAIGN = "campaigns/<slug:slug>/"

urlpatterns = [
    path("api/docs/", TemplateView.as_view(template_name="web/api_docs.html"), name="api-docs"),
    path("api/schema/", SpectacularJSONAPIView.as_view(), name="api-schema"),
]
