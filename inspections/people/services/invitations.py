"""Nobody is put into a campaign from the browser or the API: they accept an invitation."""

import secrets
from datetime import timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F, Max
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.core.selectors.moments import TICK
from inspections.core.services.events import record_event
from inspections.lib.errors import Forbidden, NotFound
from inspections.models.campaigns import Campaign, Membership, Team
from inspections.models.links import Invitation
from inspections.people.selectors import last_removal
from inspections.people.services.members import name_taken, new_user, save_new_user, set_membership
from inspections.people.services.tokens import hashed

MAX_PLACES = 10_000
MAX_DAYS = 90
DEFAULT_DAYS = 7


@transaction.atomic
def invite(
    *,
    campaign: Campaign,
    actor: User,
    role: str,
    team: Team | None = None,
    places: int = 1,
    days: int = DEFAULT_DAYS,
    note: str = "",
) -> tuple[Invitation, str]:
    """The row, and the secret of its link, which is not kept."""
    secret = secrets.token_urlsafe(24)
    # After every removal, even if the clock has gone back: it is how one who was removed returns.
    removals = campaign.audit.filter(building=None, action="member.removed")
    now, removed_at = timezone.now(), removals.aggregate(last=Max("created_at"))["last"]
    invitation = Invitation.objects.create(
        campaign=campaign,
        sha256=hashed(secret),
        role=role,
        team=team,
        places=places,
        note=note,
        created_by=actor,
        created_at=max(now, removed_at + TICK) if removed_at else now,
        expires_at=now + timedelta(days=days),
    )
    record_event(
        "invitation.made", campaign=campaign, actor=actor, after=_audit_details(invitation)
    )
    return invitation, secret


@transaction.atomic
def revoke_invitation(*, invitation: Invitation, actor: User) -> None:
    """Those who have joined by it stay."""
    standing = Invitation.objects.filter(pk=invitation.pk, revoked_at=None)
    if standing.update(revoked_at=timezone.now()):
        before = _audit_details(invitation)
        record_event("invitation.revoked", campaign=invitation.campaign, actor=actor, before=before)


def open_invitation(secret: str) -> Invitation | None:
    invitations = Invitation.objects.open().select_related("campaign", "team", "created_by")
    return invitations.filter(sha256=hashed(secret)).first()


def invitation_closed() -> NotFound:
    return NotFound(
        _("This invitation does not work."),
        [("", _("It may have expired or been used up. Ask your coordinator for a new one."))],
    )


def reason_to_refuse_joining(*, invitation: Invitation, user: User) -> str | None:
    removed_at = last_removal(invitation.campaign, user)
    if removed_at is None or removed_at < invitation.created_at:
        return None
    return _(
        "You were removed from this campaign after this invitation was made. "
        "Ask your coordinator for a new one."
    )


@transaction.atomic
def join(*, invitation: Invitation, user: User, keep_session: str | None = None) -> Membership:
    """Accept an invitation. A member keeps the role that they have, and takes no place."""
    campaign = invitation.campaign
    if membership := campaign.memberships.filter(user=user).first():
        return membership
    if reason := reason_to_refuse_joining(invitation=invitation, user=user):
        raise Forbidden(reason)
    if not Invitation.objects.open().filter(pk=invitation.pk).update(joined=F("joined") + 1):
        raise invitation_closed()
    accepted = {"user": user.username, **_audit_details(invitation)}
    record_event("invitation.accepted", campaign=campaign, actor=user, after=accepted)
    return set_membership(
        campaign=campaign,
        user=user,
        role=invitation.role,
        team=invitation.team,
        actor=user,
        keep_session=keep_session,
    )


def join_as_new(
    *, invitation: Invitation, username: str, password: str, full_name: str
) -> Membership:
    # "Ana" beside "ana" could pass for her in a building's history.
    if User.objects.filter(username__iexact=User.normalize_username(username)).exists():
        raise name_taken()
    user = new_user(username=username, password=password, full_name=full_name)
    with transaction.atomic():
        save_new_user(user)
        return join(invitation=invitation, user=user)


def _audit_details(invitation: Invitation) -> dict[str, object]:
    return {
        "invitation": str(invitation),
        "role": invitation.role,
        "team": invitation.team.name if invitation.team else None,
        "places": invitation.places,
    }
