from django.urls import path

from inspections.exchange import api, views
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path(f"{CAMPAIGN}exchange/", views.exchange, name="exchange"),
    path(f"{CAMPAIGN}exchange/<slug:number>/", views.exchange_file, name="exchange-file"),
]

api_urlpatterns = [
    path(f"{API_CAMPAIGN}exchange/", api.ExchangeImports.as_view(), name="exchange"),
    path(
        f"{API_CAMPAIGN}exchange/<slug:number>/", api.ExchangeFile.as_view(), name="exchange-file"
    ),
]
