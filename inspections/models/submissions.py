from django.db import models
from django.utils import timezone


class Submission(models.Model):
    """A form that was sent, kept for a while so that a repeat gets the same answer."""

    # Keyed hashes: of the form's id, address and browser, and of what was filled in.
    form = models.CharField(max_length=64)
    content = models.CharField(max_length=64)
    # Empty until the view has answered. Encrypted, since it may show a token or set a cookie.
    answer = models.BinaryField(null=True)
    updated_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["form", "content"], name="submission_once")]

    def __str__(self) -> str:
        return f"Submission {self.pk}"
