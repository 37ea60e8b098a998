"""One signed POST. `http.client` follows no redirect, and takes no proxy from the environment."""

import socket
import ssl
import threading
from contextlib import closing, suppress
from functools import cache
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import NamedTuple

from django.utils import timezone
from standardwebhooks import Webhook as Signer

from config.version import __version__
from inspections.lib.errors import Invalid
from inspections.models.webhooks import Delivery
from inspections.webhooks.hosts import Target, allowed_target

# To connect, and again to answer.
TIMEOUT_S = 15.0


class Outcome(NamedTuple):
    """`fault` is empty if the receiver took the message."""

    fault: str
    http_status: int | None = None


def post(delivery: Delivery) -> Outcome:
    try:
        target = allowed_target(delivery.webhook.url)
    except Invalid:
        return Outcome(Delivery.Fault.NOT_ALLOWED)
    id, now = str(delivery.uuid), timezone.now()
    headers = {
        "Content-Type": "application/json",
        "User-Agent": f"quaketag/{__version__}",
        "webhook-id": id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": Signer(delivery.webhook.secret).sign(id, now, delivery.body),
    }
    try:
        status = _exchange(target, delivery.body.encode(), headers)
    except TimeoutError:
        return Outcome(Delivery.Fault.TIMEOUT)
    except ssl.SSLCertVerificationError:
        return Outcome(Delivery.Fault.CERTIFICATE)
    except (OSError, HTTPException, UnicodeError):
        return Outcome(Delivery.Fault.UNREACHABLE)
    faults = {2: "", 3: Delivery.Fault.REDIRECT}
    return Outcome(faults.get(status // 100, Delivery.Fault.REFUSED), status)


def _exchange(target: Target, body: bytes, headers: dict[str, str]) -> int:
    """Gives the status. The answer's body is never read, so nothing of it can be shown."""
    connection = (
        HTTPSConnection(target.host, target.port, timeout=TIMEOUT_S, context=_tls())
        if target.secure
        else HTTPConnection(target.host, target.port, timeout=TIMEOUT_S)
    )
    with closing(connection):
        connection.connect()
        line, late = connection.sock, threading.Event()

        def hang_up() -> None:
            late.set()
            with suppress(OSError):
                line.shutdown(socket.SHUT_RDWR)

        # The socket's own timeout starts again with each byte.
        timer = threading.Timer(TIMEOUT_S, hang_up)
        timer.daemon = True
        timer.start()
        try:
            connection.request("POST", target.path, body, headers)
            with connection.getresponse() as answer:
                return answer.status
        finally:
            timer.cancel()
            if late.is_set():
                raise TimeoutError


@cache
def _tls() -> ssl.SSLContext:
    return ssl.create_default_context()
