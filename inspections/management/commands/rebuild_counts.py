from typing import Any

from inspections import counts
from inspections.management.base import BaseQuaketagCommand
from inspections.models.buildings import Building
from inspections.models.inspections import Inspection


class Command(BaseQuaketagCommand):
    help = "Count every campaign afresh for the dashboard and map. Writers wait meanwhile."

    def handle(self, **options: Any) -> None:
        counts.rebuild()
        counts.fold_all()
        buildings, inspections = Building.objects.count(), Inspection.objects.count()
        self.report(
            {"buildings": buildings, "inspections": inspections},
            f"Rebuilt the counts. Buildings: {buildings:,}. Inspections: {inspections:,}.",
        )
