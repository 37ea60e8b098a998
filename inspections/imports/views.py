from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse, StreamingHttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from inspections.core.access import Action
from inspections.imports.downloads import notes_response, skipped_response, template_response
from inspections.imports.forms import OptionsForm, UploadForm
from inspections.imports.readers.limits import MAX_FILE_BYTES
from inspections.imports.readers.options import FIELDS
from inspections.imports.selectors import fault_text, import_by_id, notices_of, row_note, undo_of
from inspections.imports.services import undoing, uploads
from inspections.lib.errors import Refusal
from inspections.models.buildings import Use
from inspections.models.imports import Import
from inspections.web.guards.bodies import accepts_upload
from inspections.web.undo import UndoForm, skipped_by
from inspections.web.views.base import CampaignRequest, campaign_page, form_page

LISTED_IMPORTS = 50
LISTED_NOTES = 100
PREVIEWED_NOTES = 10


@accepts_upload(MAX_FILE_BYTES)
@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def imports(request: CampaignRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        try:
            source = uploads.upload(
                campaign=request.campaign, actor=request.user, **form.cleaned_data
            )
            return redirect(source)
        except Refusal as refusal:
            form.add_error("file", refusal.message)
    earlier = request.campaign.imports.order_by("-pk")[:LISTED_IMPORTS]
    context = {"form": form, "imports": earlier}
    return render(request, "imports/index.html", context, status=400 if form.errors else 200)


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def one_import(request: CampaignRequest, id: UUID) -> HttpResponse:
    source = import_by_id(request.campaign, id)
    if "discard" in request.POST:
        uploads.discard(source=source)
        return redirect("imports", request.campaign.slug)
    if "as_forms" in request.POST:
        uploads.read_as_forms(source=source)
        return redirect(source)
    if source.status == Import.Status.DRAFT:
        return _draft(request, source)
    if request.method == "POST":
        return redirect(source)
    return _report(request, source, UndoForm())


@campaign_page(get=None, post=Action.MANAGE)
def undo_import(request: CampaignRequest, id: UUID) -> HttpResponse:
    source, form = import_by_id(request.campaign, id), UndoForm(request.POST)
    if not form.is_valid():
        return _report(request, source, form)
    undoing.undo_import(source=source, actor=request.user, reason=form.cleaned_data["reason"])
    return redirect(source)


def _report(request: CampaignRequest, source: Import, form: UndoForm) -> HttpResponse:
    notes = list(map(row_note, source.notes.order_by("-rejected", "pk")[: LISTED_NOTES + 1]))
    context: dict[str, Any] = {
        "source": source,
        "notices": notices_of(source),
        "notes": notes[:LISTED_NOTES],
        "more": len(notes) > LISTED_NOTES,
        "form": form,
    }
    if source.status != Import.Status.RUNNING:
        context |= {"size": undoing.size_of(source), "why_not": undoing.why_not(source)}
    if undo := undo_of(source):
        context |= {"undo": undo, "skipped": skipped_by(undo)}
    return form_page(request, "imports/report.html", context)


def _draft(request: CampaignRequest, source: Import) -> HttpResponse:
    # The readers load numpy, shapely and openpyxl, which most requests never need.
    from inspections.imports.mapping_form import MappingForm
    from inspections.imports.readers.staging import digest
    from inspections.imports.services.preview import preview_of

    preview = preview_of(source)
    # A second click on "Import" must not start what the first has only just changed.
    shown = str(digest(source.kind, source.options))
    form_class = MappingForm if source.kind == Import.Kind.INSPECTIONS else OptionsForm
    form = form_class(request.POST if request.method == "POST" else None, source, preview)
    if form.is_valid():
        starts = "start" in request.POST
        # Which columns are private changes nothing in the preview, so it needs no second look.
        if set(form.changed_data) - {"private"} or (form.has_changed() and not starts):
            uploads.set_options(source=source, options=form.options())
            messages.info(request, _("The preview now shows your changes. Check it, then import."))
        elif request.POST.get("shown", shown) != shown:
            messages.info(request, _("The preview now shows your changes. Check it, then import."))
        elif starts:
            if "private" in form.fields:
                uploads.set_options(source=source, options=form.options())
            uploads.start(source=source, actor=request.user)
        return redirect(source)
    asked = preview.fault.option if preview.fault else (source.fault or {}).get("option")
    context = {
        "source": source,
        "preview": preview,
        "shown": shown,
        "form": form,
        # The page has those columns ticked instead.
        "notices": [each for each in preview.notices if each.code != "looks_personal"],
        "fault_text": fault_text(source),
        "notes": preview.notes[:PREVIEWED_NOTES],
        "is_the_template": asked == "kind",
        "held_count": sum(item.held for item in preview.notes),
        "opens_options": bool(form.errors) or asked in form.fields,
        "places": {"points": preview.points, "outlines": preview.outlines},
        **(_as_stored(preview.rows) if source.kind == Import.Kind.BUILDINGS else {}),
    }
    return render(request, "imports/preview.html", context, status=400 if form.errors else 200)


def _as_stored(rows: list[dict[str, Any]]) -> dict[str, Any]:
    def shown(name: str, value: Any) -> str:
        if value is None or isinstance(value, float):
            return "" if value is None else f"{value:.6f}"
        return str(Use(value).label if name == "use" else value)

    names = [name for name in FIELDS if any(row.get(name) is not None for row in rows)]
    return {
        "headings": [FIELDS[name] for name in names],
        "stored": [(row, [shown(name, row.get(name)) for name in names]) for row in rows],
        "attributes": list(dict.fromkeys(key for row in rows for key in row["attributes"])),
    }


@campaign_page(get=Action.MANAGE)
def import_report(request: CampaignRequest, id: UUID) -> StreamingHttpResponse:
    source = import_by_id(request.campaign, id)
    undo = undo_of(source) if "skipped" in request.GET else None
    return skipped_response(undo) if undo else notes_response(source)


@campaign_page()
def form_template(request: CampaignRequest) -> StreamingHttpResponse:
    return template_response()
