"""Audit entries, devices and secret links as pages show them."""

import json
from dataclasses import dataclass
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from django.http import HttpRequest
from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from config.lan import local_network
from inspections.lib.links import qr_svg, shareable_url
from inspections.models.audit import AuditEntry
from inspections.models.undos import Undo

MAX_VALUE_LENGTH = 200

LABELS = {
    **{f"{kind}.undone": kind.label for kind in Undo.Kind},
    "aftershock.asked": _("Aftershock check asked for"),
    "aftershock.campaign_check_set": _("Campaign's aftershock check set"),
    "aftershock.retried": _("Aftershock check retried"),
    "building.completed": _("Building's details completed"),
    "building.corrected": _("Building's details corrected"),
    "building.kept": _("Request to retire dropped"),
    "building.merged": _("Buildings merged"),
    "building.reimported": _("Building updated from the register"),
    "building.reverted": _("Building put back as it was before an import"),
    "building.reinspection_due": _("Re-inspection due"),
    "building.reinspection_not_due": _("Re-inspection no longer due"),
    "building.restored": _("Building restored"),
    "building.retired": _("Building retired"),
    "building.staged": _("Repair or demolition recorded"),
    "building.unmerged": _("Merge undone"),
    "buildings.assigned": _("Buildings assigned"),
    "buildings.imported": _("Register imported"),
    "buildings.unassigned": _("Buildings taken back"),
    "campaign.changed": _("Settings changed"),
    "campaign.created": _("Campaign started"),
    "districts.imported": _("Districts imported"),
    "exchange.saved": _("File saved for another laptop"),
    "exchange.taken_in": _("Another laptop's file taken in"),
    "form.given": _("Held form given to a building"),
    "form.set_aside": _("Held form set aside"),
    "forms.imported": _("Paper forms imported"),
    "inspections.imported": _("Another tool's inspections imported"),
    "inspection.moved": _("Inspection moved here"),
    "inspection.received": _("Inspection received"),
    "invitation.accepted": _("Invitation accepted"),
    "invitation.made": _("Invitation made"),
    "invitation.revoked": _("Invitation revoked"),
    "jobs.retried": _("Failed work retried"),
    "member.cut_off": _("Device or token cut off"),
    "member.cut_off_everywhere": _("All devices and tokens cut off"),
    "member.removed": _("Member removed"),
    "member.renamed": _("Member's name changed"),
    "member.set": _("Role and team set"),
    "member.unlocked": _("Sign-in unlocked"),
    "outbox.imported": _("Tablet's file imported"),
    "password.reset": _("Password reset"),
    "password.reset_offered": _("Password link made"),
    "photo.received": _("Photo received"),
    "placard.posted": _("Placard posted"),
    "plan.confirmed": _("Day's plan confirmed"),
    "policy.changed": _("Policy changed"),
    "record.added": _("Record added"),
    "record.removed": _("Record removed"),
    "scenario.cancelled": _("Scenario cancelled"),
    "scenario.happened": _("Aftershock recorded"),
    "scenario.started": _("Scenario started"),
    "shakemap.removed": _("ShakeMap removed"),
    "shakemap.set": _("ShakeMap uploaded"),
    "tag.changed": _("Tag changed"),
    "tag.decided": _("Reviewer's decision"),
    "team.created": _("Team added"),
    "team.removed": _("Team removed"),
    "team.renamed": _("Team renamed"),
    "webhook.added": _("Webhook added"),
    "webhook.paused": _("Webhook paused"),
    "webhook.removed": _("Webhook removed"),
    "webhook.resumed": _("Webhook resumed"),
}
# The first that a User-Agent header contains; later ones are also claimed by the earlier.
_SYSTEMS = {
    "iPad": "iPad",
    "iPhone": "iPhone",
    "Android": "Android",
    "Windows": "Windows",
    "CrOS": "ChromeOS",
    "Macintosh": "Mac/iPad",
    "Linux": "Linux/Android",
}
_BROWSERS = {
    "Edg": "Edge",
    "SamsungBrowser": "Samsung Internet",
    "Firefox": "Firefox",
    "FxiOS": "Firefox",
    "Chrom": "Chrome",
    "CriOS": "Chrome",
    "Safari": "Safari",
}


class Change(NamedTuple):
    """`before` is empty unless the value changed."""

    name: str
    before: str
    value: str


def label_of(entry: AuditEntry) -> str:
    return str(LABELS.get(entry.action, entry.action))


def changes_in(entry: AuditEntry) -> list[Change]:
    before, after = entry.before or {}, entry.after or {}
    changes = []
    for key, value in (before | after).items():
        if before.get(key, value) != value:
            changes.append(Change(key, _text(before[key]), _text(value)))
        elif not (value is None or value is False or value == ""):
            changes.append(Change(key, "", _text(value)))
    return changes


def _text(value: Any) -> str:
    if value is None or value == "":
        return "–"
    if isinstance(value, float):
        return f"{value:.8g}"
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return text if len(text) <= MAX_VALUE_LENGTH else f"{text[:MAX_VALUE_LENGTH]}…"


def device_name(user_agent: str) -> str:
    """Name a device, such as "Android · Chrome". Large tablets claim to be desktops."""
    found = (
        next((name for mark, name in names.items() if mark in user_agent), "")
        for names in (_SYSTEMS, _BROWSERS)
    )
    return " · ".join(filter(None, found))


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
