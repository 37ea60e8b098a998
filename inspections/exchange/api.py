from dataclasses import asdict
from tempfile import TemporaryFile
from uuid import UUID

from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import BaseModel
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action
from inspections.exchange.taking_in import take_in
from inspections.exchange.views import download
from inspections.sync import outbox_file
from inspections.sync.api.outbox import OutboxCounts
from inspections.web.api.base import CampaignView
from inspections.web.api.parsing import copy_body, stated_length
from inspections.web.api.schema import Error
from inspections.web.guards.bodies import accepts_upload
from scoring.tags import Tag


class ExchangeRefusal(BaseModel):
    building: UUID | None
    name: str
    error: Error


class StricterThere(BaseModel):
    building: UUID
    name: str
    tag: Tag | None
    tag_there: Tag


class ExchangeAnswer(BaseModel):
    inspections: OutboxCounts
    photos: OutboxCounts
    postings: OutboxCounts
    decisions: OutboxCounts
    corrections: OutboxCounts
    warnings: list[str]
    refusals: list[ExchangeRefusal]
    stricter_there: list[StricterThere]


class ExchangeFile(CampaignView):
    needs = {"GET": Action.MANAGE}

    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    def get(self, request: Request, slug: str, number: str) -> FileResponse:
        """A file for another laptop. Number 0 has no photos; those from 1 share them out."""
        return download(self.campaign, self.user, number)


@accepts_upload(outbox_file.MAX_FILE_BYTES)
class ExchangeImports(CampaignView):
    needs = {"POST": Action.MANAGE}

    @extend_schema(
        request={"application/zip": OpenApiTypes.BINARY},
        parameters=[OpenApiParameter("named", description="The campaign's short name there.")],
        responses=ExchangeAnswer,
    )
    def post(self, request: Request, slug: str) -> Response:
        """Take in another laptop's file, sent as the body. Sending it again is harmless."""
        outbox_file.check_size(stated_length(request))
        named = request.query_params.get("named", "")
        with TemporaryFile() as file:
            copy_body(request, file)
            report = take_in(campaign=self.campaign, file=file, actor=self.user, named=named)
        return Response(asdict(report))
