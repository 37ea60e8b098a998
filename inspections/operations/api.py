from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action
from inspections.models.jobs import Job
from inspections.operations.selectors import ServerStatus, failed_jobs, status_of_campaign
from inspections.operations.services import retry_failed
from inspections.web.api.base import CampaignView
from inspections.web.api.serializers import StrictSerializer


class StatusView(CampaignView):
    needs = {"GET": Action.MANAGE}

    @extend_schema(responses=ServerStatus)
    def get(self, request: Request, slug: str) -> Response:
        """The queues, the workers, the broker and the disk."""
        return Response(status_of_campaign(self.campaign).model_dump(mode="json"))


class FailedJobSerializer(serializers.ModelSerializer[Job]):
    inspection = serializers.UUIDField(source="inspection.uuid", allow_null=True)

    class Meta:
        model = Job
        fields = ("id", "kind", "queue", "inspection", "error", "created_at")


class FailedJobs(ListModelMixin, CampaignView):
    needs = {"GET": Action.MANAGE}
    queryset = Job.objects.none()
    serializer_class = FailedJobSerializer

    def get_queryset(self) -> QuerySet[Job]:
        return failed_jobs(self.campaign)

    def get(self, request: Request, slug: str) -> Response:
        """Background work that was given up, oldest first."""
        return self.list(request)


class JobRetrySerializer(StrictSerializer):
    job = serializers.IntegerField(
        min_value=1,
        max_value=2**63 - 1,
        required=False,
        write_only=True,
        help_text="Leave it out to retry every failed job.",
    )
    retried = serializers.IntegerField(read_only=True)


class Retries(CampaignView):
    needs = {"POST": Action.MANAGE}
    serializer_class = JobRetrySerializer

    def post(self, request: Request, slug: str) -> Response:
        """Give failed jobs a fresh set of attempts."""
        job_id = self.valid_body().get("job")
        count = retry_failed(campaign=self.campaign, actor=self.user, job_id=job_id)
        return Response({"retried": count})
