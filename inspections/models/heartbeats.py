from django.db import models


class Heartbeat(models.Model):
    """When a worker or a sweeper was last known to be running."""

    # A queue's name, or "sweeper".
    role = models.CharField(max_length=12)
    process = models.CharField(max_length=300)
    seen_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["role", "process"], name="heartbeat_once")]

    def __str__(self) -> str:
        return f"{self.role} {self.process}"
