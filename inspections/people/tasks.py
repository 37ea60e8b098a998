from axes.models import AccessAttempt
from django.conf import settings
from django.utils import timezone

from inspections.models.campaigns import Team
from inspections.models.devices import Device
from inspections.models.jobs import Job
from inspections.models.links import PasswordReset
from inspections.people.services.teams import announce_name


def clear_what_has_expired() -> None:
    now = timezone.now()
    Device.objects.filter(expire_date__lt=now).delete()
    PasswordReset.objects.filter(expires_at__lt=now).delete()
    AccessAttempt.objects.filter(attempt_time__lt=now - settings.AXES_COOLOFF_TIME).delete()


def announce_team(jobs: list[Job]) -> None:
    if team := Team.objects.filter(pk=jobs[0].payload["team"]).first():
        announce_name(team, jobs[0].payload["after"])
