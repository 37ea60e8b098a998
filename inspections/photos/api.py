from io import BytesIO
from typing import Any
from uuid import UUID

from django.http import FileResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action
from inspections.core.documents import PhotoNotes, validated
from inspections.lib.errors import Forbidden, NotFound
from inspections.models.inspections import Inspection
from inspections.models.photos import Photo
from inspections.photos import pictures
from inspections.photos.selectors import photo_by_id, photos_by_inspection
from inspections.photos.services import announce_photos, store_photo
from inspections.photos.views import photo_response
from inspections.web.api.base import CampaignView
from inspections.web.api.parsing import copy_body, json_body, stated_length


class PhotoSerializer(serializers.ModelSerializer[Photo]):
    id = serializers.UUIDField(source="uuid")
    owed = serializers.BooleanField(help_text="Announced, but its file has not arrived.")

    class Meta:
        model = Photo
        fields = ("id", "member", "owed", "announced_at", "received_at", "width_px", "height_px")


class InspectionPhotosSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(help_text="The inspection's.")
    photos = PhotoSerializer(many=True)


class PhotoView(CampaignView):
    def check_author(self, inspection: Inspection) -> None:
        if inspection.inspector_id != self.user.pk:
            raise Forbidden(_("Only the inspector who sent an inspection can add photos to it."))


class InspectionPhotos(PhotoView):
    needs = {"POST": Action.INSPECT}
    serializer_class = InspectionPhotosSerializer

    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """An inspection's photos, with those that are still owed."""
        return self.listed(self.inspection(id))

    @extend_schema(request=PhotoNotes, responses=InspectionPhotosSerializer)
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Announce the photos that will follow. Announcing one again changes nothing."""
        inspection = self.inspection(id)
        self.check_author(inspection)
        notes = validated(PhotoNotes, json_body(request))
        announce_photos(inspection=inspection, photos=notes.photos)
        return self.listed(inspection)

    def inspection(self, id: UUID) -> Inspection:
        inspection = self.campaign.inspections.filter(uuid=id).defer("document").first()
        if inspection is None:
            raise NotFound(_("This campaign has no inspection with that id."))
        return inspection

    def listed(self, inspection: Inspection) -> Response:
        photos = photos_by_inspection([inspection.pk])[inspection.pk]
        return Response(self.get_serializer({"id": inspection.uuid, "photos": photos}).data)


class PhotoFile(PhotoView):
    needs = {"PUT": Action.INSPECT}
    serializer_class = PhotoSerializer

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """A client may rightly accept only pictures."""
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(
        parameters=[OpenApiParameter("size", enum=["thumbnail"])],
        responses={(200, "image/jpeg"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, slug: str, id: UUID) -> FileResponse:
        """The picture, as a JPEG. 404 while it is owed."""
        response = photo_response(photo_by_id(self.campaign, id), request.GET.get("size"))
        response["Cache-Control"] = "private, no-store"
        return response

    @extend_schema(
        request={"application/octet-stream": OpenApiTypes.BINARY},
        responses={201: PhotoSerializer, 200: PhotoSerializer},
    )
    def put(self, request: Request, slug: str, id: UUID) -> Response:
        """Send an announced photo's file as the body: JPEG, PNG or WebP, up to 15 MiB.

        201: stored. 200: stored before. 409: the id holds another picture. 503: send it again.
        """
        photo = photo_by_id(self.campaign, id)
        self.check_author(photo.inspection)
        pictures.check_size(stated_length(request))
        copy_body(request, content := BytesIO())
        is_new = store_photo(photo=photo, content=content.getvalue(), actor=self.user)
        stored = photo_by_id(self.campaign, id)
        return Response(self.get_serializer(stored).data, status=201 if is_new else 200)
