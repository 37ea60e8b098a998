from uuid import uuid4

from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone


class Token(models.Model):
    """An API token. Only its hash is kept."""

    uuid = models.UUIDField(default=uuid4, unique=True)
    user = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    name = models.CharField(max_length=100, blank=True)
    sha256 = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    last_used_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name or str(self.uuid)
