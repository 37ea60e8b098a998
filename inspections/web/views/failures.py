"""Error pages, or the API's error format for the API's addresses."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from inspections.lib import errors


def refused(request: HttpRequest, refusal: errors.Refusal) -> HttpResponse:
    if request.path.startswith("/api/v1/"):
        return JsonResponse({"error": refusal.as_json()}, status=refusal.status)
    if refusal.status >= 500:
        # Without the request, the page needs no database.
        page = render_to_string("web/failure.html", {"refusal": refusal})
        return HttpResponse(page, status=refusal.status)
    return render(request, "web/failure.html", {"refusal": refusal}, status=refusal.status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refused(request, errors.Malformed(_("The server could not read this request.")))


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refused(request, errors.Forbidden(_("Your role in this campaign does not allow that.")))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refused(request, errors.NotFound(_("There is nothing at this address.")))


def server_error(request: HttpRequest) -> HttpResponse:
    return refused(request, errors.ServerError(_("Something went wrong on the server. Try again.")))
