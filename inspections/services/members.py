from django.contrib.auth import password_validation
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction

from inspections.errors import Invalid
from inspections.models.campaigns import Campaign, Membership, Team
from inspections.services import audit
from inspections.services.validation import check_fields


def create_user(*, username: str, password: str | None, full_name: str = "") -> User:
    """Without a password, the user can only use tokens."""
    user = User(username=User.normalize_username(username), first_name=full_name)
    check_fields(user, exclude=["password"])
    set_password(user=user, password=password)
    return user


def set_password(*, user: User, password: str | None) -> None:
    if password is not None:
        try:
            password_validation.validate_password(password, user)
        except ValidationError as error:
            raise Invalid.fields([("password", text) for text in error.messages]) from None
    user.set_password(password)
    user.save()


@transaction.atomic
def set_membership(
    *,
    campaign: Campaign,
    user: User,
    role: str,
    also_reviews: bool = False,
    team: Team | None = None,
    actor: User | None = None,
) -> Membership:
    membership = Membership.objects.filter(campaign=campaign, user=user).first()
    before = _described(membership) if membership else None
    membership = membership or Membership(campaign=campaign, user=user)
    membership.role, membership.also_reviews, membership.team = role, also_reviews, team
    membership.save()
    if (after := _described(membership)) != before:
        audit.record("member.set", campaign=campaign, actor=actor, before=before, after=after)
    return membership


def _described(membership: Membership) -> dict[str, object]:
    return {
        "user": membership.user.username,
        "role": membership.role,
        "also_reviews": membership.also_reviews,
        "team": membership.team.name if membership.team else None,
    }
