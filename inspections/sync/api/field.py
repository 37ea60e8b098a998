"""What the field app downloads. These routes are the app's own, so the schema leaves them out."""

import hashlib
import json
from collections.abc import Sequence
from typing import Any

from django.middleware.csrf import get_token
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.aftershocks.selectors import record_names
from inspections.core.access import Action, actions_of
from inspections.core.filters import BuildingFilter
from inspections.core.selectors.buildings import buildings_of
from inspections.lib.errors import Invalid
from inspections.lib.links import shareable_url
from inspections.models.buildings import Building
from inspections.placards.wording import PLACARD_WORDING
from inspections.sync.field_definition import field_definition
from inspections.sync.selectors import field_buildings, nearby, survivors_of, worklist
from inspections.web.api.base import CampaignView, View

MAX_IDS = 50
MAX_FOUND = 30


class Session(View):
    schema = None

    def get(self, request: Request) -> Response:
        memberships = self.user.memberships.select_related("campaign").order_by("-campaign_id")
        session = {
            "user": self.user.username,
            "name": self.user.get_full_name() or self.user.username,
            "campaigns": [
                {"slug": membership.campaign.slug, "name": membership.campaign.name}
                for membership in memberships
                if Action.INSPECT in actions_of(membership)
            ],
            "csrf_token": get_token(request),
            "time": timezone.now(),
        }
        return Response(session, headers={"Cache-Control": "no-store"})


class FieldView(CampaignView):
    schema = None
    needs = {"GET": Action.INSPECT}

    def omit_if_unchanged(self, content: dict[str, Any]) -> Response:
        """Answer with only the digest if the tablet says that it already holds this."""
        digest = hashlib.sha256(json.dumps(content).encode()).hexdigest()[:16]
        is_known = self.request.query_params.get("known") == digest
        return Response({"digest": digest, **({} if is_known else content)})


class Setup(FieldView):
    def get(self, request: Request, slug: str) -> Response:
        campaign, policy = self.campaign, self.campaign.policy
        languages = dict.fromkeys(filter(None, [campaign.language, campaign.second_language]))
        return self.omit_if_unchanged(
            {
                "definition": field_definition(
                    policy.rules, policy.options, record_names(campaign)
                ),
                "campaign": {
                    name: getattr(campaign, name)
                    for name in ("name", "contact", "time_zone", "is_demo")
                },
                # Only a tablet still on the first release reads the wording from here.
                "placard": {"languages": list(languages), **PLACARD_WORDING},
            }
        )


class Worklist(FieldView):
    def get(self, request: Request, slug: str) -> Response:
        stamps, whole = worklist(self.membership)
        return self.omit_if_unchanged(
            {"stamps": {str(k): v for k, v in stamps.items()}, "whole": whole}
        )


class Wanted(serializers.Serializer[Any]):
    id = serializers.ListField(child=serializers.UUIDField(), max_length=MAX_IDS, required=False)
    q = serializers.CharField(max_length=200, required=False)
    latitude = serializers.FloatField(min_value=-90, max_value=90, required=False)
    longitude = serializers.FloatField(min_value=-180, max_value=180, required=False)


class FieldBuildings(FieldView):
    def get(self, request: Request, slug: str) -> Response:
        """By `id`, by the words in `q`, or near `latitude` and `longitude`."""
        query = Wanted(data=request.query_params)
        query.is_valid(raise_exception=True)
        wanted = query.validated_data
        if ids := wanted.get("id"):
            found = survivors_of(self.campaign, ids)
            merged = {str(uuid): row.uuid for uuid, row in found.items() if row.uuid != uuid}
            return self.buildings_response(list(dict.fromkeys(found.values())), merged)
        if "q" in wanted:
            search = BuildingFilter(
                {"q": wanted["q"]}, buildings_of(self.campaign), request=request
            )
            return self.buildings_response(list(search.qs[:MAX_FOUND]), {})
        # NaN is within no range.
        if abs(wanted.get("latitude", 999)) + abs(wanted.get("longitude", 999)) <= 270:
            near = nearby(self.campaign, wanted["latitude"], wanted["longitude"], MAX_FOUND)
            return self.buildings_response(near, {})
        raise Invalid(_("Give ids, words to search for, or a position."))

    def buildings_response(self, buildings: Sequence[Building], merged: dict[str, Any]) -> Response:
        site_url = shareable_url(self.request, "/")
        described = field_buildings(buildings, self.membership, site_url)
        return Response({"buildings": described, "merged": merged})
