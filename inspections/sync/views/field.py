"""The field app's page and files. They are the same for everyone, and hold nobody's data."""

from pathlib import PurePosixPath

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from inspections.sync.field_bundle import SCOPE, current_bundle

YEAR_S = 365 * 24 * 3600
CONTENT_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json",
    ".png": "image/png",
    ".svg": "image/svg+xml",
}


@require_safe
@cache_control(no_cache=True)
def app(request: HttpRequest) -> HttpResponse:
    return HttpResponse(current_bundle().page)


@require_safe
@cache_control(no_cache=True)
def service_worker(request: HttpRequest) -> HttpResponse:
    return HttpResponse(current_bundle().worker, content_type=CONTENT_TYPES[".js"])


@require_safe
@cache_control(max_age=YEAR_S, immutable=True, public=True)
def app_file(request: HttpRequest, release: str, name: str) -> HttpResponse:
    bundle = current_bundle()
    if release != bundle.release or name not in bundle.files:
        raise Http404
    return HttpResponse(bundle.files[name], content_type=CONTENT_TYPES[PurePosixPath(name).suffix])


@require_safe
@cache_control(no_cache=True)
def manifest(request: HttpRequest) -> HttpResponse:
    icons = [
        {
            "src": f"/static/field/icons/{size}.png",
            "sizes": f"{size}x{size}",
            "type": "image/png",
            "purpose": purpose,
        }
        for size in (192, 512)
        for purpose in ("any", "maskable")
    ]
    described = {
        "id": SCOPE,
        "name": "quaketag",
        "short_name": "quaketag",
        "description": _("Inspect buildings after an earthquake, with or without a signal."),
        "start_url": SCOPE,
        # With the sign-in page, which iPadOS would otherwise open with another jar of cookies.
        "scope": "/",
        "display": "standalone",
        "theme_color": "#12344d",
        "background_color": "#f2f4f7",
        "icons": icons,
    }
    return JsonResponse(described, content_type="application/manifest+json")
