"""The plain-HTTP page that gets a tablet to trust this laptop. It exists only with `--lan`."""

import segno
from cryptography.hazmat.primitives.serialization import Encoding
from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import translation
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from config.lan import LocalNetwork, local_network
from config.lan.authority import Authority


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
