"""A secret link, ready to be copied, scanned or printed."""

from dataclasses import dataclass
from urllib.parse import urlsplit

import segno
from django.http import HttpRequest
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe

from config.lan import local_network


@dataclass(frozen=True)
class Link:
    url: str
    # Where a tablet must first go to trust a laptop that serves the local network.
    connect_url: str = ""

    @property
    def qr_code(self) -> SafeString:
        code = segno.make_qr(self.url, error="m")
        return mark_safe(code.svg_inline(omitsize=True, border=4, light="#fff"))

    @property
    def only_works_here(self) -> bool:
        return urlsplit(self.url).hostname in ("localhost", "127.0.0.1", "::1")


def link_to(request: HttpRequest, page: str, secret: str) -> Link:
    """On a laptop that serves tablets, by the address at which they reach it."""
    path = reverse(page, args=[secret])
    network = local_network()
    if network is None or not network.addresses:
        return Link(request.build_absolute_uri(path))
    host = request.get_host().rpartition(":")[0]
    address = host if host in network.addresses else network.addresses[0]
    return Link(network.secure_url(address) + path.lstrip("/"), network.connect_url(address))
