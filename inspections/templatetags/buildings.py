"""Filters for the pages of one building."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django import template
from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.buildings.display.answers import answer_text
from inspections.lib import numbers
from inspections.placards.wording import TAG_WORDING
from scoring.findings import render
from scoring.survey import Member

register = template.Library()

register.filter("figure", numbers.figure)
register.filter("score", numbers.score)
register.filter("per_cent", numbers.per_cent)


@register.filter
def sentence(finding: Mapping[str, Any]) -> str:
    return render(finding, _)


@register.filter
def percent(share: float | None) -> str:
    return "–" if share is None else numbers.per_cent(numbers.figure(100 * share, 3))


@register.filter
def failure_mode(mode: str) -> str:
    return answer_text(Member, "failure_mode", mode)


@register.filter
def heading(tag: str) -> str:
    return _(TAG_WORDING[tag]["heading"]) if tag else ""


@register.filter
def moment(at: datetime | None) -> str:
    """Format a time year first, so that it reads the same in every language."""
    return f"{timezone.localtime(at):%Y-%m-%d %H:%M}" if at else ""


@register.filter
def person(user: User | None) -> str:
    return (user.get_full_name() or user.username) if user else ""
