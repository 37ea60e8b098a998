from collections.abc import Collection
from datetime import datetime

from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Count, Max, QuerySet, Sum
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.lib.errors import NotFound
from inspections.lib.text import fold
from inspections.models.campaigns import Campaign, Membership, Team
from inspections.models.devices import Device
from inspections.models.tokens import Token

MAX_ID = 2**31 - 1


def members_of(campaign: Campaign) -> QuerySet[Membership]:
    return campaign.memberships.select_related("user", "team")


def member_by_id(campaign: Campaign, user_id: int) -> Membership:
    found = members_of(campaign).filter(user=user_id).first() if user_id <= MAX_ID else None
    if found is None:
        raise NotFound(_("This campaign has no such member."))
    return found


def last_removal(campaign: Campaign, user: User) -> datetime | None:
    """When this person was last removed from the campaign, by its audit trail."""
    removals = campaign.audit.filter(building=None, action="member.removed")
    # Compared here, since SQLite would read a user name of digits, or "null", as JSON.
    for before, removed_at in removals.order_by("-pk").values_list("before", "created_at"):
        if before and before["user"] == user.username:
            return removed_at
    return None


def matching_members(campaign: Campaign, query: str) -> list[Membership]:
    """Find members by name, in Python: a campaign has thousands of people at most."""
    words = fold(query).split()
    found = []
    for member in members_of(campaign):
        name = fold(f"{member.user.get_full_name()} {member.user.username}")
        text = fold(f"{name} {member.team or ''} {member.get_role_display()}")
        if all(word in text for word in words):
            found.append((name, member))
    return [member for _name, member in sorted(found, key=lambda pair: pair[0])]


def teams_of(campaign: Campaign) -> QuerySet[Team]:
    return campaign.teams.annotate(member_count=Count("memberships")).order_by("name")


def team_by_id(campaign: Campaign, team_id: int) -> Team:
    team = teams_of(campaign).filter(pk=team_id).first()
    if team is None:
        raise NotFound(_("This campaign has no such team."))
    return team


def devices_of(user: User) -> QuerySet[Device]:
    return user.devices.filter(expire_date__gt=timezone.now()).order_by("-last_used_at")


def tokens_of(user: User) -> QuerySet[Token]:
    return user.tokens.filter(revoked_at=None).order_by("-created_at")


def last_seen(user_ids: Collection[int]) -> dict[int, datetime]:
    """When each person was last seen on a device that is still signed in."""
    devices = Device.objects.filter(user__in=user_ids).values_list("user")
    return dict(devices.annotate(Max("last_used_at")))


def locked_names(usernames: Collection[str]) -> set[str]:
    """Those that are locked out at one address or more."""
    since = timezone.now() - settings.AXES_COOLOFF_TIME
    recent = AccessAttempt.objects.filter(username__in=usernames, attempt_time__gte=since)
    tries = recent.values("username", "ip_address").annotate(count=Sum("failures_since_start"))
    return {row["username"] for row in tries.filter(count__gte=settings.AXES_FAILURE_LIMIT)}
