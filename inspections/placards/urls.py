from django.urls import path

from inspections.placards.views import printing, public
from inspections.web.urls import CAMPAIGN

urlpatterns = [
    path(f"{CAMPAIGN}buildings/<uuid:uuid>/placard/", printing.placard, name="placard"),
    path(f"{CAMPAIGN}placards/", printing.placards, name="placards"),
    path("p/<str:code>/", public.public, name="public"),
]
