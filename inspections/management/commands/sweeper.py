from typing import Any

from config.supervisor import exit_with_parent, stop_signal
from inspections.jobs.sweeper import sweep_until
from inspections.management.base import BaseQuaketagCommand


class Command(BaseQuaketagCommand):
    help = "Hand overdue jobs to the workers again, and do the housekeeping."

    def handle(self, **options: Any) -> None:
        exit_with_parent()
        sweep_until(stop_signal())
