"""A coordinator's one-time link. Whoever holds it gets the account, so its reach is limited."""

import secrets
from datetime import timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.core.services.events import record_event
from inspections.lib.computing import atomic_computing_outside
from inspections.lib.errors import Forbidden, NotFound
from inspections.models.campaigns import Membership, Role
from inspections.models.links import PasswordReset
from inspections.people.services import accounts
from inspections.people.services.tokens import hashed

LIFETIME = timedelta(hours=24)


def reason_to_refuse_reset(*, user: User, actor: User) -> str | None:
    """Why `actor` may not reset this user's password."""
    if user == actor:
        return _("Change your own password on your account page.")
    if user.is_superuser:
        return _("An administrator's password can be reset only on the server.")
    coordinated = actor.memberships.filter(role=Role.COORDINATOR).values("campaign")
    if user.memberships.exclude(campaign__in=coordinated).exists():
        return _(
            "This person is also in a campaign that you do not coordinate. Ask someone who "
            "coordinates all of their campaigns, or whoever runs the server."
        )
    return None


@transaction.atomic
def start_reset(*, membership: Membership, actor: User) -> tuple[PasswordReset, str]:
    """Make a reset link in place of any earlier one. The old password works until it is used."""
    user, campaign = membership.user, membership.campaign
    if reason := reason_to_refuse_reset(user=user, actor=actor):
        raise Forbidden(reason)
    secret = secrets.token_urlsafe(24)
    reset, _new = PasswordReset.objects.update_or_create(
        user=user,
        defaults={
            "campaign": campaign,
            "sha256": hashed(secret),
            "created_by": actor,
            "expires_at": timezone.now() + LIFETIME,
        },
    )
    record_event(
        "password.reset_offered", campaign=campaign, actor=actor, after={"user": user.username}
    )
    return reset, secret


def open_reset(secret: str) -> PasswordReset | None:
    """The rule is applied again, as either person's campaigns may have changed since."""
    resets = PasswordReset.objects.select_related("user", "created_by", "campaign")
    reset = resets.filter(sha256=hashed(secret), expires_at__gt=timezone.now()).first()
    if reset is None or reason_to_refuse_reset(user=reset.user, actor=reset.created_by):
        return None
    return reset if reset.campaign.memberships.filter(user=reset.user).exists() else None


def reset_closed() -> NotFound:
    return NotFound(
        _("This link does not work."),
        [("", _("It may have expired or been used up. Ask your coordinator for a new one."))],
    )


@atomic_computing_outside
def finish_reset(*, reset: PasswordReset, password: str, keep_tokens: bool = False) -> None:
    """Set the new password, and sign every device out."""
    user, campaign = reset.user, reset.campaign
    if not PasswordReset.objects.filter(sha256=reset.sha256).delete()[0]:
        raise reset_closed()
    accounts.change_password(
        user=user, password=password, keep_session=None, keep_tokens=keep_tokens
    )
    accounts.unlock(user=user, actor=user)
    record_event("password.reset", campaign=campaign, actor=user, after={"user": user.username})
