from uuid import UUID

from django.core.files.storage import default_storage
from django.http import FileResponse
from django.utils.translation import gettext as _

from inspections.lib.errors import NotFound
from inspections.models.photos import Photo
from inspections.photos.selectors import photo_by_id
from inspections.web.views.base import CampaignRequest, campaign_page


def photo_response(photo: Photo, size: str | None) -> FileResponse:
    if photo.owed:
        raise NotFound(_("This photo has not arrived yet."))
    try:
        file = default_storage.open(
            photo.thumbnail_name if size == "thumbnail" else photo.file_name
        )
    except FileNotFoundError:
        raise NotFound(_("This photo's file is missing from the server.")) from None
    return FileResponse(file, content_type="image/jpeg", filename=f"{photo.uuid}.jpg")


@campaign_page()
def photo(request: CampaignRequest, id: UUID) -> FileResponse:
    return photo_response(photo_by_id(request.campaign, id), request.GET.get("size"))
