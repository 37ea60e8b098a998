from dataclasses import asdict
from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from pydantic import RootModel
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action
from inspections.core.filters import BuildingFilter
from inspections.counts.selectors.statistics import Loads, group_names, loads
from inspections.dispatch.selectors import assignment_by_id
from inspections.dispatch.services import MAX_LIMIT, Assigned, assign, unassign
from inspections.dispatch.undoing import undo_assignment
from inspections.lib.errors import Invalid
from inspections.models.buildings import BuildingQuerySet
from inspections.web.api.base import CampaignView, SelectionView
from inspections.web.api.parsing import body_of
from inspections.web.undo import UndoSerializer, undo_response


class AssignedAnswer(RootModel[Assigned]):
    pass


class LoadsAnswer(RootModel[Loads]):
    pass


class AssignmentSerializer(serializers.Serializer[Any]):
    team = serializers.IntegerField(required=False, allow_null=True, help_text="A team's id.")
    assignee = serializers.CharField(required=False, allow_null=True, help_text="A user name.")
    limit = serializers.IntegerField(
        required=False,
        allow_null=True,
        min_value=1,
        max_value=MAX_LIMIT,
        help_text="Only so many, with essential buildings first.",
    )
    buildings = serializers.ListField(
        child=serializers.UUIDField(), required=False, max_length=500, help_text="Only these."
    )
    requested = serializers.BooleanField(
        default=False,
        help_text="Someone asked for these inspections: the forecast takes them for no sample.",
    )


class Assignments(SelectionView):
    needs = {"POST": Action.MANAGE, "DELETE": Action.MANAGE}
    serializer_class = AssignmentSerializer

    @extend_schema(filters=True, responses={200: AssignedAnswer, 202: AssignedAnswer})
    def post(self, request: Request, slug: str) -> Response:
        """Assign the buildings that the filters name. 202: a worker is yet to do it."""
        given = self.valid_body()
        _refuse_unknown(body_of(request).keys() - AssignmentSerializer().fields.keys())
        team = assignee = None
        if given.get("team") is not None:
            team = self.campaign.teams.filter(pk=given["team"]).first()
            if team is None:
                raise Invalid.field("team", _("This campaign has no such team."))
        if given.get("assignee"):
            members = User.objects.filter(memberships__campaign=self.campaign)
            assignee = members.filter(username=given["assignee"]).first()
            if assignee is None:
                raise Invalid.field("assignee", _("This campaign has no such member."))
        if team is None and assignee is None:
            raise Invalid.field("team", _("Choose a team or a person."))
        buildings = self._buildings()
        if "buildings" in given:
            buildings = buildings.filter(uuid__in=given["buildings"])
        return _answer(
            assign(
                campaign=self.campaign,
                buildings=buildings,
                actor=self.user,
                team=team,
                assignee=assignee,
                limit=given.get("limit"),
                requested=given["requested"],
            )
        )

    @extend_schema(filters=True, responses={200: AssignedAnswer, 202: AssignedAnswer})
    def delete(self, request: Request, slug: str) -> Response:
        """Take back the buildings that the filters name from their teams and people."""
        return _answer(
            unassign(campaign=self.campaign, buildings=self._buildings(), actor=self.user)
        )

    def _buildings(self) -> BuildingQuerySet:
        _refuse_unknown(self.request.query_params.keys() - BuildingFilter.base_filters.keys())
        return self.selection.buildings


def _refuse_unknown(names: set[str]) -> None:
    """A misspelt filter or limit would otherwise mean every building."""
    if names:
        raise Invalid.fields([(name[:100], _("This name is not known.")) for name in sorted(names)])


def _answer(assigned: Assigned) -> Response:
    return Response(asdict(assigned), status=202 if assigned.queued else 200)


class AssignmentUndoSerializer(UndoSerializer):
    queued = serializers.BooleanField(
        read_only=True, help_text="A worker has yet to finish. Ask again for all that it skipped."
    )


class AssignmentUndo(CampaignView):
    needs = {"POST": Action.MANAGE}
    serializer_class = AssignmentUndoSerializer

    @extend_schema(responses={200: AssignmentUndoSerializer, 201: AssignmentUndoSerializer})
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Give each building its earlier team and person, unless inspected or changed since."""
        assignment = assignment_by_id(self.campaign, id)
        undone = undo_assignment(assignment=assignment, actor=self.user, **self.valid_body())
        # Read first, so that a list which is said to be finished is whole.
        queued = assignment.batches.exists()
        response = undo_response(*undone)
        response.data["queued"] = queued
        return response


class LoadsView(CampaignView):
    @extend_schema(responses=LoadsAnswer)
    def get(self, request: Request, slug: str) -> Response:
        """What each team and person has been given, and how much of it is left."""
        return Response(asdict(loads(self.campaign, group_names(self.campaign))))
