import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django.conf import settings
from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from inspections.campaigns.services.private_attributes import set_private
from inspections.core.documents import validated
from inspections.core.services.events import record_event
from inspections.lib.errors import Forbidden, Invalid, check_fields
from inspections.models.campaigns import Campaign, PolicyVersion, Role
from inspections.people.services.members import set_membership
from scoring import STANDARD_POLICY
from scoring.survey import Options

DETAILS = ("name", "time_zone", "language", "second_language", "contact")


@cache
def time_zones() -> frozenset[str]:
    return frozenset(available_timezones() - {"localtime", "Factory"})


def may_start_campaigns(user: User) -> bool:
    return user.is_superuser or user.memberships.filter(role=Role.COORDINATOR).exists()


@transaction.atomic
def start_campaign(
    *,
    actor: User,
    also_reviews: bool = False,
    private_attributes: Sequence[str] = (),
    **details: Any,
) -> Campaign:
    """Create a campaign, with whoever starts it as its coordinator."""
    check_may_start(actor)
    campaign = create_campaign(actor=actor, **details)
    set_membership(
        campaign=campaign, user=actor, role=Role.COORDINATOR, also_reviews=also_reviews, actor=actor
    )
    set_private(campaign=campaign, actor=actor, names=private_attributes)
    return campaign


def check_may_start(user: User) -> None:
    if not may_start_campaigns(user):
        raise Forbidden(_("Only an administrator or a coordinator can start a campaign."))


def create_campaign(
    *,
    slug: str,
    name: str = "",
    actor: User | None = None,
    options: Mapping[str, Any] | None = None,
    **details: object,
) -> Campaign:
    if not re.fullmatch(r"[A-Za-z0-9_-]{1,50}", slug):
        raise Invalid.field("slug", _("Use 1 to 50 unaccented letters, digits, - and _."))
    campaign = Campaign(slug=slug, name=name or slug, **details)
    _check(campaign)
    tables = validated(Options, options or {})
    try:
        with transaction.atomic():
            campaign.save()
            PolicyVersion.objects.create(
                campaign=campaign,
                name=STANDARD_POLICY.name,
                version=STANDARD_POLICY.version,
                thresholds=STANDARD_POLICY.model_dump(mode="json", exclude={"name", "version"}),
                options=tables.model_dump(mode="json"),
                created_by=actor,
            )
            record_event("campaign.created", campaign=campaign, actor=actor, after={"slug": slug})
    except IntegrityError:
        raise Invalid.field("slug", _("A campaign of that short name already exists.")) from None
    return campaign


@transaction.atomic
def update_campaign(
    *,
    campaign: Campaign,
    actor: User | None,
    private_attributes: Sequence[str] | None = None,
    **details: str,
) -> Campaign:
    """The short name stays: it is in addresses that tablets and programs have stored."""
    campaign = Campaign.objects.select_for_update(no_key=True).get(pk=campaign.pk)
    old = {name: getattr(campaign, name) for name in DETAILS if name in details}
    after = {name: details[name] for name in old if details[name] != old[name]}
    for name, value in after.items():
        setattr(campaign, name, value)
    _check(campaign)
    if after:
        campaign.save(update_fields=list(after))
        before = {name: old[name] for name in after}
        record_event("campaign.changed", campaign=campaign, actor=actor, before=before, after=after)
    if private_attributes is not None:
        set_private(campaign=campaign, actor=actor, names=private_attributes)
    return campaign


def _check(campaign: Campaign) -> None:
    check_fields(campaign)
    if campaign.time_zone not in time_zones():
        raise Invalid.field("time_zone", _("Expected a name such as Europe/Istanbul."))
    for name in ("language", "second_language"):
        if getattr(campaign, name) not in ("", *dict(settings.LANGUAGES)):
            raise Invalid.field(name, _("Placards cannot be printed in this language."))
    if campaign.second_language == campaign.language:
        raise Invalid.field("second_language", _("Choose a different second language, or none."))
