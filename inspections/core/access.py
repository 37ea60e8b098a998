"""Who may do what. Someone outside a campaign cannot tell that it exists."""

from enum import StrEnum

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from inspections.lib.errors import Forbidden, NotFound
from inspections.models.campaigns import Membership, Role


class Action(StrEnum):
    VIEW = "view"
    INSPECT = "inspect"
    REVIEW = "review"
    MANAGE = "manage"


ALLOWED: dict[str, frozenset[Action]] = {
    Role.VIEWER: frozenset({Action.VIEW}),
    Role.INSPECTOR: frozenset({Action.VIEW, Action.INSPECT}),
    Role.REVIEWER: frozenset({Action.VIEW, Action.INSPECT, Action.REVIEW}),
    Role.COORDINATOR: frozenset({Action.VIEW, Action.INSPECT, Action.MANAGE}),
}


def actions_of(membership: Membership) -> frozenset[Action]:
    allowed = ALLOWED[membership.role]
    if membership.role == Role.COORDINATOR and membership.also_reviews:
        return allowed | {Action.REVIEW}
    return allowed


def membership_for(user: User, slug: str, action: Action) -> Membership:
    try:
        membership = Membership.objects.select_related("campaign").get(
            user=user, campaign__slug=slug
        )
    except Membership.DoesNotExist:
        raise NotFound(_("You are not a member of a campaign of that name.")) from None
    if action not in actions_of(membership):
        raise Forbidden(_("Your role in this campaign does not allow that."))
    membership.user = user
    return membership
