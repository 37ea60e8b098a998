"""Pages that serve the field app, connect a tablet and take its outbox file.

The app's files are the same for everyone and hold nobody's data. The page that connects a tablet
is plain HTTP, and exists only with `--lan`.
"""

from pathlib import PurePosixPath
from typing import IO, Any, cast

import segno
from cryptography.hazmat.primitives.serialization import Encoding
from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control, never_cache
from django.views.decorators.http import require_safe

from config.lan import LocalNetwork, local_network
from config.lan.authority import Authority
from inspections.core.access import Action
from inspections.lib.errors import Invalid, Refusal
from inspections.sync import outbox_file
from inspections.sync.field_bundle import SCOPE, current_bundle
from inspections.sync.services.outbox import import_outbox
from inspections.web.guards.bodies import accepts_upload
from inspections.web.views.base import CampaignRequest, campaign_page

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


def _network() -> LocalNetwork:
    if (network := local_network()) is None:
        raise Http404
    return network


def _link(url: str) -> dict[str, str]:
    return {"url": url, "qr": segno.make(url, micro=False).svg_data_uri(scale=8, light="#fff")}


@require_safe
@never_cache
def connect(request: HttpRequest) -> HttpResponse:
    network, authority = _network(), Authority(settings.DATA_DIR)
    # A tablet that got this far has shown which of the laptop's addresses it can reach.
    host = request.get_host().rpartition(":")[0]
    addresses = [host] if host in network.addresses else network.addresses
    context = {
        "authority": authority,
        "here": [_link(network.connect_url(address)) for address in addresses],
        "app": _link(network.secure_url(addresses[0]) + reverse("field").lstrip("/")),
        "languages": settings.LANGUAGES,
    }
    # In the address, since plain HTTP may set no cookie beside the secure ones.
    asked = request.GET.get("language", "")
    language = asked if asked in dict(settings.LANGUAGES) else translation.get_language()
    with translation.override(language):
        return render(request, "sync/connect.html", context)


@require_safe
@never_cache
def certificate(request: HttpRequest) -> HttpResponse:
    _network()
    content = Authority(settings.DATA_DIR).certificate.public_bytes(Encoding.DER)
    # Safari offers a profile for this type. Android installs authorities only from a saved file.
    is_android = "Android" in request.headers.get("User-Agent", "")
    kind = "application/octet-stream" if is_android else "application/x-x509-ca-cert"
    return HttpResponse(content, content_type=kind)


@accepts_upload(outbox_file.MAX_FILE_BYTES)
@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def outbox_import(request: CampaignRequest) -> HttpResponse:
    if request.method != "POST":
        return render(request, "sync/outbox_import.html")
    try:
        context, status = _imported(request), 200
    except Refusal as refusal:
        context, status = {"refusal": refusal}, refusal.status
    return render(request, "sync/outbox_import.html", context, status=status)


def _imported(request: CampaignRequest) -> dict[str, Any]:
    if "file" not in request.FILES:
        raise Invalid(_("Choose an outbox file."))
    file = cast(IO[bytes], request.FILES["file"])
    report = import_outbox(campaign=request.campaign, file=file, actor=request.user)
    rows = [
        (_("Inspections"), report.inspections),
        (_("Photos"), report.photos),
        (_("Changed placards"), report.postings),
        (_("Withdrawals and corrections"), report.corrections),
    ]
    return {"report": report, "rows": rows}
