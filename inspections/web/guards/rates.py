"""Rate limits, named in settings.RATE_LIMITS. Syncing inspections and photos has none."""

from functools import cache
from ipaddress import IPv6Address, IPv6Network, ip_address
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils.translation import gettext as _

from config.front import ADMITTED
from inspections.lib.errors import Refusal
from inspections.web.guards.counters import Counters, seconds_left

# Routes on which one request can keep a server or a worker busy, with the method that does.
COSTLY = {
    "new-campaign": "POST",
    "api:campaigns": "POST",
    "policy": "POST",
    "api:policy-changes": "POST",
    "invite": "POST",
    "api:invitations": "POST",
    "account": "POST",
    "imports": "POST",
    "api:imports": "POST",
    "exchange-file": "GET",
    "api:exchange-file": "GET",
    "export": "GET",
    "api:export": "GET",
    "inspections-export": "GET",
    "api:inspections-export": "GET",
    "webhook": "POST",
    "api:webhook-test": "POST",
    "placards": "GET",
    "new-record": "POST",
    "api:records": "POST",
    "new-scenario": "POST",
    "api:scenarios": "POST",
}


class TooManyRequests(Refusal):
    code = "too_many_requests"
    status = 429

    def __init__(self) -> None:
        super().__init__(_("There have been too many requests. Wait a minute, then try again."))
        self.wait = seconds_left()


def spend(limit: str, who: object) -> None:
    """Count one request, and refuse it if it is past the limit."""
    if (allowed := settings.RATE_LIMITS[limit]) and note(limit, who) > allowed:
        raise TooManyRequests


def check(limit: str, who: object) -> None:
    """Refuse if the limit is used up. For limits on failures, which `note` counts afterwards."""
    if (allowed := settings.RATE_LIMITS[limit]) and note(limit, who, 0) >= allowed:
        raise TooManyRequests


def note(limit: str, who: object, amount: int = 1) -> int:
    return _counters().add(f"{limit} {who}", amount)


def spend_if_costly(request: Any) -> None:
    if request.META.get(ADMITTED):
        # It was counted when it was let in.
        return
    method = "GET" if request.method == "HEAD" else request.method
    if COSTLY.get(request.resolver_match.view_name) == method and request.user.pk:
        spend("costly", request.user.pk)


def forget() -> None:
    _counters.cache_clear()


def address_of(request: HttpRequest) -> str:
    """The client's address for rate limits. An IPv6 subscriber's whole /64 counts as one."""
    try:
        address = ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return "0.0.0.0"
    if isinstance(address, IPv6Address):
        return str(address.ipv4_mapped or IPv6Network((int(address), 64), strict=False)[0])
    return str(address)


@cache
def _counters() -> Counters:
    return Counters(settings.REDIS_URL)
