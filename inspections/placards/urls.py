from django.urls import path

from inspections.placards import views
from inspections.web.urls import CAMPAIGN

urlpatterns = [
    path(f"{CAMPAIGN}buildings/<uuid:uuid>/placard/", views.placard, name="placard"),
    path(f"{CAMPAIGN}placards/", views.placards, name="placards"),
    path("p/<str:code>/", views.public, name="public"),
]
