"""A secret link, ready to be copied, scanned or printed."""

from dataclasses import dataclass
from urllib.parse import urlsplit

from django.http import HttpRequest
from django.urls import reverse
from django.utils.safestring import SafeString

from config.lan import local_network
from inspections.lib.links import shareable_url
from inspections.lib.qr import qr_svg


@dataclass(frozen=True)
class Link:
    url: str
    # Where a tablet must first go to trust a laptop that serves the local network.
    connect_url: str = ""

    @property
    def qr_code(self) -> SafeString:
        return qr_svg(self.url)

    @property
    def only_works_here(self) -> bool:
        return urlsplit(self.url).hostname in ("localhost", "127.0.0.1", "::1")


def link_to(request: HttpRequest, page: str, secret: str) -> Link:
    url, network = shareable_url(request, reverse(page, args=[secret])), local_network()
    return Link(url, network.connect_url(urlsplit(url).hostname or "") if network else "")
