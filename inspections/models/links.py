"""Secret links that a coordinator hands to people. Only their hashes are kept."""

from uuid import uuid4

from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone

from inspections.models.campaigns import Campaign, Role, Team


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def open(self) -> "InvitationQuerySet":
        return self.filter(
            revoked_at=None, expires_at__gt=timezone.now(), joined__lt=models.F("places")
        )


class Invitation(models.Model):
    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="invitations")
    uuid = models.UUIDField(default=uuid4, unique=True)
    sha256 = models.CharField(max_length=64, unique=True)
    role = models.CharField(max_length=12, choices=Role.choices)
    team = models.ForeignKey(Team, models.SET_NULL, null=True, blank=True, related_name="+")
    note = models.CharField(max_length=100, blank=True)
    places = models.PositiveIntegerField()
    joined = models.PositiveIntegerField(default=0)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True, blank=True)

    objects = InvitationQuerySet.as_manager()

    def __str__(self) -> str:
        return self.note or str(self.uuid)


class PasswordReset(models.Model):
    """Deleted when it is used, or when the password changes in any other way."""

    user = models.OneToOneField(User, models.PROTECT, related_name="+")
    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="+")
    sha256 = models.CharField(max_length=64, unique=True)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Reset for {self.user}"
