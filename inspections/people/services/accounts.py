"""A person's account, and the ways into it: password, devices and tokens."""

from uuid import UUID

from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from inspections.core.services.events import record_event
from inspections.lib.computing import atomic_computing_outside
from inspections.lib.errors import NotFound
from inspections.models.campaigns import Campaign
from inspections.models.links import PasswordReset
from inspections.people.services.members import set_password
from inspections.people.services.tokens import revoke_token, revoke_tokens


@transaction.atomic
def rename(*, user: User, full_name: str) -> None:
    before = {"user": user.username, "name": user.get_full_name()}
    user.first_name, user.last_name = full_name, ""
    user.save(update_fields=["first_name", "last_name"])
    if (after := before | {"name": full_name}) != before:
        for membership in user.memberships.select_related("campaign"):
            record_event(
                "member.renamed",
                campaign=membership.campaign,
                actor=user,
                before=before,
                after=after,
            )


@atomic_computing_outside
def change_password(
    *, user: User, password: str, keep_session: str | None, keep_tokens: bool = False
) -> None:
    """Change the password, sign the user's other devices out, and revoke their tokens."""
    set_password(user=user, password=password, keep_session=keep_session)
    if not keep_tokens:
        revoke_tokens(tokens=user.tokens.all(), actor=user)
    record_event("password.changed", campaign=None, actor=user)


@transaction.atomic
def end_access(*, user: User, id: UUID, actor: User, campaign: Campaign | None = None) -> None:
    """Sign out the device, or revoke the token, that has this id."""
    if token := user.tokens.filter(uuid=id, revoked_at=None).first():
        revoke_token(token=token, actor=actor)
    elif not user.devices.filter(uuid=id).delete()[0]:
        raise NotFound(_("That device or token has already been cut off."))
    ended = {"user": user.username, "token" if token else "device": str(id)}
    record_event("member.cut_off", campaign=campaign, actor=actor, before=ended)


@transaction.atomic
def end_all_access(*, user: User, actor: User | None, campaign: Campaign | None = None) -> None:
    user.devices.all().delete()
    revoke_tokens(tokens=user.tokens.all(), actor=actor)
    PasswordReset.objects.filter(user=user).delete()
    record_event(
        "member.cut_off_everywhere", campaign=campaign, actor=actor, before={"user": user.username}
    )


@transaction.atomic
def unlock(*, user: User, actor: User | None, campaign: Campaign | None = None) -> None:
    if AccessAttempt.objects.filter(username=user.username).delete()[0]:
        record_event(
            "member.unlocked", campaign=campaign, actor=actor, after={"user": user.username}
        )


@atomic_computing_outside
def make_administrator(*, user: User, password: str) -> None:
    """Make an account an administrator's. Whoever held it before keeps no way into it."""
    user.is_superuser = user.is_active = True
    set_password(user=user, password=password)
    end_all_access(user=user, actor=None)
    unlock(user=user, actor=None)
    record_event("administrator.added", campaign=None, actor=None, after={"user": user.username})
