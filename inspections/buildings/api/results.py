"""Results in the API: their schema, and scoring a survey without storing it."""

from typing import Any

from drf_spectacular.utils import extend_schema
from pydantic import RootModel
from rest_framework.request import Request
from rest_framework.response import Response

import scoring
from inspections.core.documents import validated
from inspections.models.results import Result
from inspections.web.api.base import View
from inspections.web.api.parsing import json_body


class AssessedResult(RootModel[scoring.Result]):
    pass


def result_json(result: Result) -> dict[str, Any]:
    return {
        **result.data,
        "id": result.uuid,
        "program_version": result.program_version,
        "scored_at": result.created_at,
    }


class Assess(View):
    @extend_schema(request=scoring.Survey, responses=AssessedResult)
    def post(self, request: Request) -> Response:
        """Score a survey under the standard policy. Nothing is stored, and no aftershock check
        is run."""
        return Response(scoring.assess(validated(scoring.Survey, json_body(request))))
