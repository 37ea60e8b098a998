from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

import scoring
from inspections.buildings.api.results import AssessedResult
from inspections.core.documents import validated
from inspections.web.api.base import View
from inspections.web.api.parsing import json_body


class Assess(View):
    @extend_schema(request=scoring.Survey, responses=AssessedResult)
    def post(self, request: Request) -> Response:
        """Score a survey under the standard policy. Nothing is stored, and no aftershock check
        is run."""
        return Response(scoring.assess(validated(scoring.Survey, json_body(request))))
