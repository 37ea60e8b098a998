from django.urls import path

from inspections.photos import views
from inspections.photos.api import InspectionPhotos, PhotoFile
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path(f"{CAMPAIGN}photos/<uuid:id>/", views.photo, name="photo"),
]

api_urlpatterns = [
    path(f"{API_CAMPAIGN}inspections/<uuid:id>/photos/", InspectionPhotos.as_view(), name="photos"),
    path(f"{API_CAMPAIGN}photos/<uuid:id>/", PhotoFile.as_view(), name="photo"),
]
