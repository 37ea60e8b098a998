from datetime import UTC, datetime

from django.utils.translation import gettext as _

from inspections.lib.errors import Invalid


def storable_time(name: str, moment: datetime) -> datetime:
    """Check the year and give UTC: PostgreSQL refuses large offsets, and Python overflows."""
    if not 1900 <= moment.year <= 2999:
        raise Invalid.field(name, _("Expected a year from 1900 to 2999."))
    return moment.astimezone(UTC)
