from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from inspections.models.base import Tag

register = template.Library()


@register.simple_tag
def tag_badge(tag: str | None, without: str = "") -> SafeString:
    """A tag as a coloured badge. `without` is what to say where there is no tag."""
    label = Tag(tag).label if tag else without or _("No tag")
    return format_html('<span class="tag tag-{}">{}</span>', tag or "none", label)


@register.simple_tag(takes_context=True)
def nav_link(context: dict[str, Any], name: str, label: str) -> SafeString:
    """A link to one of the campaign's sections, marked while the page is in it."""
    request = context["request"]
    url = reverse(name, args=[request.campaign.slug])
    is_here = request.path == url or (name != "dashboard" and request.path.startswith(url))
    current = "page" if is_here else "false"
    return format_html('<a href="{}" aria-current="{}">{}</a>', url, current, label)
