from datetime import UTC, datetime

from django.utils.translation import gettext as _

from inspections.lib.errors import Invalid


def storable_time(name: str, moment: datetime) -> datetime:
    """In UTC: PostgreSQL refuses offsets over 16 hours, and Python overflows near the year 1."""
    if not 1900 <= moment.year <= 2999:
        raise Invalid.field(name, _("Expected a year from 1900 to 2999."))
    return moment.astimezone(UTC)
