from typing import IO, Any, cast

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from inspections.core.access import Action
from inspections.lib.errors import Invalid, Refusal
from inspections.sync import outbox_file
from inspections.sync.services.outbox import import_outbox
from inspections.web.guards.bodies import accepts_upload
from inspections.web.views.base import CampaignRequest, campaign_page


@accepts_upload(outbox_file.MAX_FILE_BYTES)
@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def outbox_import(request: CampaignRequest) -> HttpResponse:
    if request.method != "POST":
        return render(request, "sync/outbox_import.html")
    try:
        context, status = _imported(request), 200
    except Refusal as refusal:
        context, status = {"refusal": refusal}, refusal.status
    return render(request, "sync/outbox_import.html", context, status=status)


def _imported(request: CampaignRequest) -> dict[str, Any]:
    if "file" not in request.FILES:
        raise Invalid(_("Choose an outbox file."))
    file = cast(IO[bytes], request.FILES["file"])
    report = import_outbox(campaign=request.campaign, file=file, actor=request.user)
    rows = [
        (_("Inspections"), report.inspections),
        (_("Photos"), report.photos),
        (_("Changed placards"), report.postings),
    ]
    return {"report": report, "rows": rows}
