from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from inspections.aftershocks.descriptions import plot_record, record_summary
from inspections.aftershocks.forms import BUILTIN_LABELS, RecordForm, content_of
from inspections.aftershocks.selectors import is_in_use, record_by_id
from inspections.aftershocks.services import waiting_uploads
from inspections.aftershocks.services.records import (
    add_record,
    printable,
    read_upload,
    remove_record,
)
from inspections.core.access import Action
from inspections.lib.errors import Invalid, NotFound
from inspections.web.guards.bodies import accepts_upload
from inspections.web.views.base import CampaignRequest, campaign_page, show_refusal
from response_sim import G_M_S2, builtin_record
from response_sim.readers import MAX_RECORD_BYTES


@accepts_upload(MAX_RECORD_BYTES)
@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def upload(request: CampaignRequest) -> HttpResponse:
    campaign = request.campaign
    form = RecordForm(request.POST.copy(), request.FILES) if request.POST else RecordForm()
    if form.is_valid():
        given, content = form.cleaned_data, None
        file_name = given["file"].name if given["file"] else given["file_name"]
        try:
            content = _content(request, given)
            motion = read_upload(content, units=given["units"], dt_s=given["dt_s"])
            row = add_record(
                campaign=campaign,
                actor=request.user,
                record=motion,
                name=given["name"],
                file_name=file_name,
            )
        except Invalid as refusal:
            show_refusal(form, refusal)
            data: Any = form.data
            if content is None or "file" in form.errors:
                data["ticket"] = ""
            elif given["file"]:
                data["ticket"] = str(waiting_uploads.keep(campaign, content))
                data["file_name"] = printable(file_name)
        else:
            if given["ticket"]:
                waiting_uploads.discard(campaign, given["ticket"])
            messages.success(request, _("The record was added. Check that its peak looks right."))
            return redirect(row)
    status = 400 if form.errors else 200
    return render(request, "aftershocks/upload.html", {"form": form}, status=status)


def _content(request: CampaignRequest, given: dict[str, Any]) -> bytes:
    if given["file"]:
        return content_of(given["file"], "file", MAX_RECORD_BYTES)
    content = waiting_uploads.fetch(request.campaign, given["ticket"]) if given["ticket"] else None
    if content is None:
        raise Invalid.field("file", _("Choose a file."))
    return content


@campaign_page()
def record(request: CampaignRequest, id: UUID) -> HttpResponse:
    row = record_by_id(request.campaign, id)
    return _show(request, row.name, row.summary, row.plot, record=row, in_use=is_in_use(row))


@campaign_page()
def builtin(request: CampaignRequest, name: str) -> HttpResponse:
    if name not in BUILTIN_LABELS:
        raise NotFound(_("There is nothing at this address."))
    motion = builtin_record(name)
    return _show(request, name, record_summary(motion), plot_record(motion))


def _show(
    request: CampaignRequest, name: str, summary: dict[str, Any], plot: object, **more: object
) -> HttpResponse:
    channels = [
        each | {"pga_g": each["pga_m_s2"] / G_M_S2, "duration_s": each["points"] * each["dt_s"]}
        for each in summary["channels"]
    ]
    context = {"name": name, "summary": summary, "channels": channels, "plot": plot, **more}
    return render(request, "aftershocks/record.html", context)


@campaign_page(get=None, post=Action.MANAGE)
def remove(request: CampaignRequest, id: UUID) -> HttpResponse:
    remove_record(record=record_by_id(request.campaign, id), actor=request.user)
    messages.success(request, _("The record was removed."))
    return redirect("aftershocks", request.campaign.slug)
