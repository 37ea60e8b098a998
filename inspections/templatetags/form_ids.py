"""Replaces Django's `{% csrf_token %}` in every template, so that no form can lack its id."""

import secrets

from django import template
from django.template.defaulttags import CsrfTokenNode
from django.utils.html import format_html

from inspections.web.guards.repeats import FORM_ID

register = template.Library()


@register.simple_tag(takes_context=True)
def csrf_token(context: template.Context) -> str:
    return format_html(
        '{}<input type="hidden" name="{}" value="{}">',
        CsrfTokenNode().render(context),
        FORM_ID,
        secrets.token_urlsafe(16),
    )
