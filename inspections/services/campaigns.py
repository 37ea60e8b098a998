import re

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from inspections.errors import Invalid
from inspections.models.campaigns import Campaign, PolicyVersion
from inspections.services import audit
from inspections.services.validation import check_fields
from scoring import STANDARD_POLICY
from scoring.survey import Options


def create_campaign(
    *, slug: str, name: str = "", actor: User | None = None, **details: object
) -> Campaign:
    if not re.fullmatch(r"[A-Za-z0-9_-]{1,50}", slug):
        raise Invalid.field("slug", _("Use 1 to 50 unaccented letters, digits, - and _."))
    campaign = Campaign(slug=slug, name=name or slug, **details)
    check_fields(campaign)
    try:
        with transaction.atomic():
            campaign.save()
            PolicyVersion.objects.create(
                campaign=campaign,
                name=STANDARD_POLICY.name,
                version=STANDARD_POLICY.version,
                thresholds=STANDARD_POLICY.model_dump(mode="json", exclude={"name", "version"}),
                options=Options.model_validate({}).model_dump(mode="json"),
                created_by=actor,
            )
            audit.record("campaign.created", campaign=campaign, actor=actor, after={"slug": slug})
    except IntegrityError:
        raise Invalid.field("slug", _("A campaign of that short name already exists.")) from None
    return campaign
