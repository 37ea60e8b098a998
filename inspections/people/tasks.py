from axes.models import AccessAttempt
from django.conf import settings
from django.utils import timezone

from inspections.models.devices import Device
from inspections.models.links import PasswordReset


def clear_what_has_expired() -> None:
    now = timezone.now()
    Device.objects.filter(expire_date__lt=now).delete()
    PasswordReset.objects.filter(expires_at__lt=now).delete()
    AccessAttempt.objects.filter(attempt_time__lt=now - settings.AXES_COOLOFF_TIME).delete()
