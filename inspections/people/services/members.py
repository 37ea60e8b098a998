from functools import partial

from django.contrib.auth import password_validation
from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.core.access import Action, actions_of
from inspections.core.services.events import record_event
from inspections.dispatch.services import assign, unassign
from inspections.lib.computing import computed
from inspections.lib.errors import Invalid, NotFound, check_fields
from inspections.lib.text import check_text
from inspections.models.campaigns import Campaign, Membership, Role, Team
from inspections.models.links import PasswordReset
from inspections.people.selectors import last_removal
from inspections.people.services.tokens import revoke_tokens


def create_user(*, username: str, password: str | None, full_name: str = "") -> User:
    """Create a user. Without a password, they can only use tokens."""
    return save_new_user(new_user(username=username, password=password, full_name=full_name))


def new_user(*, username: str, password: str | None, full_name: str = "") -> User:
    """An unsaved user, so that the slow hashing of a password stays outside a transaction."""
    user = User(username=User.normalize_username(username), first_name=full_name)
    check_fields(user, exclude=["password"])
    _hash_password(user, password)
    return user


def save_new_user(user: User) -> User:
    try:
        with transaction.atomic():
            user.save()
    except IntegrityError:
        raise name_taken() from None
    return user


def name_taken() -> Invalid:
    return Invalid.field("username", _("Somebody already has this user name. Choose another."))


def set_password(*, user: User, password: str | None, keep_session: str | None = None) -> None:
    _hash_password(user, password)
    user.save()
    end_old_password(user=user, keep_session=keep_session)


def end_old_password(*, user: User, keep_session: str | None = None) -> None:
    """Sign the user's devices out, and close any link that would replace the new password."""
    user.devices.exclude(session_key=keep_session or "").delete()
    PasswordReset.objects.filter(user=user).delete()


def _hash_password(user: User, password: str | None) -> None:
    if password is not None:
        check_text({"password": password})
        try:
            password_validation.validate_password(password, user)
        except ValidationError as error:
            raise Invalid.fields([("password", text) for text in error.messages]) from None
    [user.password] = computed({("password", password): partial(make_password, password)})


@transaction.atomic
def set_membership(
    *,
    campaign: Campaign,
    user: User,
    role: str,
    also_reviews: bool = False,
    team: Team | None = None,
    actor: User | None = None,
    keep_session: str | None = None,
) -> Membership:
    """Add or change a member. One who was removed comes back without the tokens and devices that
    they had then, other than `keep_session`: those may be why they were removed."""
    membership = Membership.objects.filter(campaign=campaign, user=user).first()
    before = _audit_details(membership) if membership else None
    old_team_id = membership.team_id if membership else None
    if membership is None and (removed_at := last_removal(campaign, user)):
        revoke_tokens(tokens=user.tokens.filter(created_at__lte=removed_at), actor=actor)
        old_devices = user.devices.filter(created_at__lte=removed_at)
        old_devices.exclude(session_key=keep_session or "").delete()
    membership = membership or Membership(campaign=campaign, user=user)
    membership.role, membership.team = role, team
    membership.also_reviews = also_reviews and role == Role.COORDINATOR
    membership.save()
    if (after := _audit_details(membership)) != before:
        record_event("member.set", campaign=campaign, actor=actor, before=before, after=after)
        if before:
            _give_up_duties(campaign, user, actions_of(membership), actor)
            if membership.team_id != old_team_id:
                _bring_buildings(membership, old_team_id, actor)
    return membership


@transaction.atomic
def change_member(
    *, membership: Membership, role: str, also_reviews: bool, team: Team | None, actor: User
) -> Membership:
    _check_change(membership, stays_coordinator=role == Role.COORDINATOR)
    return set_membership(
        campaign=membership.campaign,
        user=membership.user,
        role=role,
        also_reviews=also_reviews,
        team=team,
        actor=actor,
    )


@transaction.atomic
def remove_member(*, membership: Membership, actor: User) -> None:
    """Remove a member. Their account, inspections and decisions stay."""
    _check_change(membership, stays_coordinator=False)
    campaign, user = membership.campaign, membership.user
    # What was made before the removal must be dated before it, even if the clock has gone back.
    made = (campaign.invitations.all(), user.tokens.all(), user.devices.all())
    last_made = [each.aggregate(last=Max("created_at"))["last"] for each in made]
    record_event(
        "member.removed",
        campaign=campaign,
        actor=actor,
        before=_audit_details(membership),
        not_before=max(filter(None, last_made), default=None),
    )
    membership.delete()
    PasswordReset.objects.filter(campaign=campaign, user=user).delete()
    _give_up_duties(campaign, user, frozenset(), actor)


def _check_change(membership: Membership, *, stays_coordinator: bool) -> None:
    # The lock stops two coordinators from removing each other at once.
    campaign = Campaign.objects.select_for_update(no_key=True).get(pk=membership.campaign_id)
    if not campaign.memberships.filter(pk=membership.pk).exists():
        raise NotFound(_("This campaign has no such member."))
    others = campaign.memberships.filter(role=Role.COORDINATOR).exclude(pk=membership.pk)
    if membership.role == Role.COORDINATOR and not stays_coordinator and not others.exists():
        raise Invalid(_("A campaign needs a coordinator. Make somebody else one first."))


def _bring_buildings(membership: Membership, old_team_id: int | None, actor: User | None) -> None:
    """Move a person's own buildings from their old team to their new one."""
    campaign, user = membership.campaign, membership.user
    if Action.INSPECT in actions_of(membership):
        theirs = {"assignee": user, "team": old_team_id}
        campaign.assignment_batches.filter(**theirs).update(team=membership.team)
        buildings = campaign.buildings.filter(**theirs)
        assign(campaign=campaign, buildings=buildings, actor=actor, assignee=user)


def _give_up_duties(
    campaign: Campaign, user: User, may: frozenset[Action], actor: User | None
) -> None:
    """No building waits for someone who cannot inspect, and no link outlives its maker's right."""
    if Action.INSPECT not in may:
        campaign.assignment_batches.filter(assignee=user).update(assignee=None, team=None)
        unassign(campaign=campaign, buildings=campaign.buildings.filter(assignee=user), actor=actor)
    if Action.MANAGE not in may:
        campaign.invitations.open().filter(created_by=user).update(revoked_at=timezone.now())
        PasswordReset.objects.filter(campaign=campaign, created_by=user).delete()


def _audit_details(membership: Membership) -> dict[str, object]:
    return {
        "user": membership.user.username,
        "role": membership.role,
        "also_reviews": membership.also_reviews,
        "team": membership.team.name if membership.team else None,
    }
