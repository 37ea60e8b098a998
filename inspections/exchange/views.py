from tempfile import TemporaryFile
from typing import IO, Any, cast
from zoneinfo import ZoneInfo

from django.contrib.auth.models import User
from django.http import FileResponse, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.core.access import Action
from inspections.exchange.taking_in import take_in
from inspections.exchange.writing import photos_by_file, write_exchange
from inspections.lib.errors import Invalid, NotFound, Refusal
from inspections.models.campaigns import Campaign
from inspections.sync.outbox_file import MAX_FILE_BYTES
from inspections.web.guards.bodies import accepts_upload
from inspections.web.views.base import CampaignRequest, campaign_page


@accepts_upload(MAX_FILE_BYTES)
@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def exchange(request: CampaignRequest) -> HttpResponse:
    context: dict[str, Any] = {}
    status = 200
    if request.method == "POST":
        try:
            context = _taken_in(request)
        except Refusal as refusal:
            context, status = {"refusal": refusal}, refusal.status
    context["photo_counts"] = [len(photos) for photos in photos_by_file(request.campaign)]
    return render(request, "exchange/exchange.html", context, status=status)


@campaign_page(get=Action.MANAGE)
def exchange_file(request: CampaignRequest, number: str) -> Any:
    return download(request.campaign, request.user, number)


def download(campaign: Campaign, user: User, number: str) -> FileResponse:
    if not (number.isdecimal() and len(number) < 9):
        raise NotFound(_("There is no file with that number."))
    # The response closes it.
    file = TemporaryFile()  # noqa: SIM115
    try:
        write_exchange(file, campaign=campaign, actor=user, number=int(number))
    except BaseException:
        file.close()
        raise
    file.seek(0)
    now = timezone.localtime(timezone=ZoneInfo(campaign.time_zone))
    name = f"{campaign.slug}-exchange-{now:%Y-%m-%d-%H%M}-{number}.zip"
    return FileResponse(file, as_attachment=True, filename=name, content_type="application/zip")


def _taken_in(request: CampaignRequest) -> dict[str, Any]:
    if "file" not in request.FILES:
        raise Invalid(_("Choose the other laptop's file."))
    file, named = cast(IO[bytes], request.FILES["file"]), request.POST.get("named", "")
    report = take_in(campaign=request.campaign, file=file, actor=request.user, named=named)
    rows = [
        (_("Inspections"), report.inspections),
        (_("Photos"), report.photos),
        (_("Changed placards"), report.postings),
        (_("Decisions"), report.decisions),
        (_("Withdrawals and corrections"), report.corrections),
    ]
    return {"report": report, "rows": rows}
