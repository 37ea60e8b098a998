from django.db import models

from inspections.models.buildings import Building


class Abridgement(models.Model):
    """Which inspections of a long history must be read for its standing. It may be deleted."""

    building = models.OneToOneField(Building, models.CASCADE, related_name="+")
    # See core/abridging.py.
    data = models.JSONField()

    def __str__(self) -> str:
        return f"Abridgement of building {self.building_id}"
