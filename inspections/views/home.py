from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path

from inspections.views.base import SignedInRequest


@login_required
def home(request: SignedInRequest) -> HttpResponse:
    """The dashboard, for someone with one campaign."""
    slugs = list(request.user.memberships.values_list("campaign__slug", flat=True)[:2])
    return redirect("dashboard", slugs[0]) if len(slugs) == 1 else campaigns(request)


@login_required
def campaigns(request: SignedInRequest) -> HttpResponse:
    memberships = request.user.memberships.select_related("campaign").order_by("-campaign_id")
    return render(request, "campaigns/list.html", {"memberships": memberships})


urlpatterns = [path("", home, name="home"), path("campaigns/", campaigns, name="campaigns")]
