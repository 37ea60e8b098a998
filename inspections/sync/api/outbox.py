from dataclasses import asdict
from tempfile import TemporaryFile

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from pydantic import BaseModel
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action
from inspections.sync import outbox_file
from inspections.sync.services.outbox import import_outbox
from inspections.web.api.base import CampaignView
from inspections.web.api.bodies import copy_body, stated_length
from inspections.web.api.schema import Error
from inspections.web.guards.bodies import accepts_upload


class OutboxCounts(BaseModel):
    stored: int
    already_here: int
    refused: int


class OutboxRefusal(BaseModel):
    item: int
    error: Error


class OutboxAnswer(BaseModel):
    user: str
    inspections: OutboxCounts
    photos: OutboxCounts
    postings: OutboxCounts
    refusals: list[OutboxRefusal]


@accepts_upload(outbox_file.MAX_FILE_BYTES)
class OutboxImports(CampaignView):
    needs = {"POST": Action.MANAGE}

    @extend_schema(request={"application/zip": OpenApiTypes.BINARY}, responses=OutboxAnswer)
    def post(self, request: Request, slug: str) -> Response:
        """Import a tablet's outbox file, sent as the body. Importing it again is harmless."""
        outbox_file.check_size(stated_length(request))
        with TemporaryFile() as file:
            copy_body(request, file)
            report = import_outbox(campaign=self.campaign, file=file, actor=self.user)
        return Response(asdict(report))
