from typing import Any

from django import template

from inspections.imports.selectors import held_counts

register = template.Library()


@register.inclusion_tag("imports/held_notice.html", takes_context=True)
def held_forms_notice(context: dict[str, Any]) -> dict[str, Any]:
    """Says that paper forms wait for a person, and so are in none of the page's figures."""
    request = context["request"]
    return {"request": request, "held": held_counts(request.campaign)}
