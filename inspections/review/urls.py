from django.urls import path

from inspections.review import views
from inspections.review.api import (
    Decisions,
    DecisionUndo,
    Duplicates,
    Merges,
    Postings,
    PostingUndo,
    ReviewQueue,
    Unmerge,
    Works,
)
from inspections.web.urls import API_CAMPAIGN, CAMPAIGN

urlpatterns = [
    path(f"{CAMPAIGN}buildings/<uuid:uuid>/merge/", views.merge_page, name="merge"),
    path(f"{CAMPAIGN}buildings/<uuid:uuid>/unmerge/", views.unmerge_page, name="unmerge"),
    path(f"{CAMPAIGN}review/", views.queue, name="review"),
    path(f"{CAMPAIGN}review/works/", views.works, name="works"),
    path(f"{CAMPAIGN}review/<uuid:uuid>/", views.review_building, name="review-building"),
]

api_urlpatterns = [
    path(f"{API_CAMPAIGN}buildings/<uuid:id>/decisions/", Decisions.as_view(), name="decisions"),
    path(f"{API_CAMPAIGN}buildings/<uuid:id>/postings/", Postings.as_view(), name="postings"),
    path(
        f"{API_CAMPAIGN}buildings/<uuid:id>/decisions/<uuid:decision_id>/undo/",
        DecisionUndo.as_view(),
        name="decision-undo",
    ),
    path(
        f"{API_CAMPAIGN}buildings/<uuid:id>/postings/<uuid:posting_id>/undo/",
        PostingUndo.as_view(),
        name="posting-undo",
    ),
    path(f"{API_CAMPAIGN}review/", ReviewQueue.as_view(), name="review"),
    path(f"{API_CAMPAIGN}works/", Works.as_view(), name="works"),
    path(f"{API_CAMPAIGN}buildings/<uuid:id>/duplicates/", Duplicates.as_view(), name="duplicates"),
    path(f"{API_CAMPAIGN}buildings/<uuid:id>/merges/", Merges.as_view(), name="merges"),
    path(f"{API_CAMPAIGN}buildings/<uuid:id>/unmerge/", Unmerge.as_view(), name="unmerge"),
]
