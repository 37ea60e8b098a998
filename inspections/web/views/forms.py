"""What the pages that change something share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from uuid import UUID

from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.translation import gettext as _

from inspections.lib.errors import Invalid
from inspections.web.views.base import show_refusal


def posted(request: HttpRequest, action: str | None = None) -> QueryDict | None:
    """The data for a form. On a page of several, the button that was pressed names its `action`."""
    is_for_it = request.method == "POST" and action in (None, request.POST.get("action"))
    return request.POST if is_for_it else None


def posted_id(request: HttpRequest) -> UUID:
    try:
        return UUID(request.POST.get("id", ""))
    except ValueError:
        raise Invalid.field("id", _("Expected the id of a row on the page.")) from None


@contextmanager
def refusals_shown_on(form: BaseForm) -> Iterator[None]:
    try:
        yield
    except Invalid as refusal:
        show_refusal(form, refusal)


def form_page(request: HttpRequest, template: str, context: dict[str, Any]) -> HttpResponse:
    refused = any(isinstance(form, BaseForm) and form.errors for form in context.values())
    return render(request, template, context, status=400 if refused else 200)


def id_in_query(request: HttpRequest, name: str) -> int | None:
    """Where a long list goes on from. Anything else starts it again."""
    text = request.GET.get(name, "")
    return int(text) if text.isdecimal() and len(text) <= 18 else None
