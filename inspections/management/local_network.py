"""What `serve --lan` does before it starts its servers, and what it then tells the user."""

import io
import os
import sys
from contextlib import suppress
from dataclasses import dataclass

import segno
from django.conf import settings

from config.lan import LocalNetwork
from config.lan.addresses import interface_addresses, local_only
from config.lan.authority import Authority
from inspections.lib.errors import Invalid

EVERY_ADDRESS = "0.0.0.0"


@dataclass(frozen=True)
class Opened:
    web_arguments: list[str]
    details: dict[str, str]
    advice: str


def open_local_network(host: str, http_port: int, https_port: int) -> Opened:
    if http_port == https_port:
        raise Invalid("--port and --https-port must differ.")
    addresses = _addresses(host)
    authority = Authority(settings.DATA_DIR)
    lost = [address for address in authority.last_addresses() if address not in addresses]
    try:
        authority.issue(addresses)
    except (OSError, ValueError, TypeError) as error:
        raise Invalid(
            f"Cannot make a certificate from {authority.path}: {error}. If that file is damaged, "
            "delete it; every tablet must then trust the new certificate."
        ) from error
    network = LocalNetwork(http_port, https_port, tuple(addresses))
    network.export()
    os.environ["QUAKETAG_HOSTS"] = ",".join(filter(None, [os.getenv("QUAKETAG_HOSTS"), *addresses]))
    details = {
        "connect_url": network.connect_url(addresses[0]),
        "https_url": network.secure_url(addresses[0]),
        "certificate_sha256": authority.fingerprint,
    }
    arguments = [
        *("--certificate", str(authority.server_certificate_path)),
        *("--key", str(authority.server_key_path)),
    ]
    return Opened(arguments, details, _advice(network, authority, lost))


def _addresses(host: str) -> list[str]:
    if host != EVERY_ADDRESS:
        if not local_only([host]):
            raise Invalid(f"--lan needs a private IPv4 address, such as 192.168.1.2, not {host}.")
        return [host]
    found = [one for one in local_only(interface_addresses()) if not one.startswith("127.")]
    if not found:
        raise Invalid("This machine is on no local network. Join one, or start a hotspot.")
    return found


def _advice(network: LocalNetwork, authority: Authority, lost: list[str]) -> str:
    urls = [network.connect_url(address) for address in network.addresses]
    lines = [
        f"On each tablet, open {' or '.join(urls)}",
        *_qr_lines(urls[0]),
        f"The certificate's SHA-256 fingerprint: {authority.fingerprint}",
    ]
    if lost:
        lines.append(
            f"Warning: this machine no longer has the address {', '.join(lost)}. Tablets set up "
            "there cannot sync. Give it that address again, or import their outbox files."
        )
    return "\n".join(lines)


def _qr_lines(url: str) -> list[str]:
    """Only for a terminal that can draw it."""
    drawing = io.StringIO()
    segno.make(url, micro=False).terminal(drawing, compact=True, border=2)
    with suppress(UnicodeEncodeError):
        if sys.stdout.isatty() and drawing.getvalue().encode(sys.stdout.encoding):
            return drawing.getvalue().splitlines()
    return []
