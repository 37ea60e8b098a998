"""Links for another device, as text and as a QR code."""

import segno
from django.http import HttpRequest
from django.utils.safestring import SafeString, mark_safe

from config.lan import local_network


def shareable_url(request: HttpRequest, path: str) -> str:
    """An address for another device, to which the laptop's own 127.0.0.1 would mean nothing."""
    network = local_network()
    if network is None or request.is_secure():
        return request.build_absolute_uri(path)
    return network.secure_url(network.addresses[0]) + path.lstrip("/")


def qr_svg(url: str) -> SafeString:
    """A QR code as SVG, with no size of its own, and on white whatever is behind it."""
    code = segno.make_qr(url, error="m")
    return mark_safe(code.svg_inline(omitsize=True, border=4, light="#fff"))
