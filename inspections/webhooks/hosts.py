"""Where messages may go. Only the server's admin can say, through the environment."""

import os
import re
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import urlsplit

from django.utils.translation import gettext as _

from inspections.lib.errors import Invalid

VARIABLE = "QUAKETAG_WEBHOOK_HOSTS"
_PORTS = {"http": 80, "https": 443}
# Only what every parser reads alike: no password, backslash, space or fragment.
_URL = re.compile(
    r"https?://([a-z0-9._-]+|\[[0-9a-f:.]+\])(:[0-9]{1,5})?([/?][!\"$-\[\]-~]*)?",
    re.IGNORECASE | re.ASCII,
)


class Target(NamedTuple):
    secure: bool
    host: str
    port: int
    path: str


def allowed_hosts() -> list[str]:
    return os.environ.get(VARIABLE, "").lower().replace(",", " ").split()


def allowed_target(url: str) -> Target:
    """What to connect to. Refuses by the text alone, and looks no name up."""
    if not (allowed := allowed_hosts()):
        message = _("Webhooks are off. The server's admin turns them on with %(variable)s.")
        raise Invalid.field("url", message % {"variable": VARIABLE})
    if (target := _parsed(url)) is None:
        raise Invalid.field(
            "url",
            _("Give an address such as https://gis.example/hook, with no password or spaces."),
        )
    name = f"[{target.host}]" if ":" in target.host else target.host
    if not {name, f"{name}:{target.port}"}.intersection(allowed):
        message = _("The server's admin allows only these hosts: %(hosts)s.")
        raise Invalid.field("url", message % {"hosts": ", ".join(allowed)})
    return target


def _parsed(url: str) -> Target | None:
    with suppress(ValueError):
        parts = urlsplit(url)
        if _URL.fullmatch(url) and parts.hostname and parts.port != 0:
            path = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
            port = parts.port or _PORTS[parts.scheme]
            return Target(parts.scheme == "https", parts.hostname, port, path)
    return None
