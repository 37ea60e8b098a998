from django.urls import path

from inspections.review.api.decisions import Decisions, Postings
from inspections.review.api.review import Duplicates, Merges, ReviewQueue, Works
from inspections.review.views import merging, review
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path(f"{CAMPAIGN}buildings/<uuid:uuid>/merge/", merging.merge_page, name="merge"),
    path(f"{CAMPAIGN}review/", review.queue, name="review"),
    path(f"{CAMPAIGN}review/works/", review.works, name="works"),
    path(f"{CAMPAIGN}review/<uuid:uuid>/", review.review_building, name="review-building"),
]

api_urlpatterns = [
    path(f"{API_CAMPAIGN}buildings/<uuid:id>/decisions/", Decisions.as_view(), name="decisions"),
    path(f"{API_CAMPAIGN}buildings/<uuid:id>/postings/", Postings.as_view(), name="postings"),
    path(f"{API_CAMPAIGN}review/", ReviewQueue.as_view(), name="review"),
    path(f"{API_CAMPAIGN}works/", Works.as_view(), name="works"),
    path(f"{API_CAMPAIGN}buildings/<uuid:id>/duplicates/", Duplicates.as_view(), name="duplicates"),
    path(f"{API_CAMPAIGN}buildings/<uuid:id>/merges/", Merges.as_view(), name="merges"),
]
