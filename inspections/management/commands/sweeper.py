from typing import Any

from config.supervisor import exit_with_parent, stop_signal
from inspections.jobs import heartbeat, outages
from inspections.jobs.sweeper import sweep_until
from inspections.management.base import BaseQuaketagCommand
from inspections.operations.database import prepare_database


class Command(BaseQuaketagCommand):
    help = "Hand overdue jobs to the workers again, and do the housekeeping."
    needs_database = False

    def handle(self, **options: Any) -> None:
        exit_with_parent()
        outages.wait_for_database()
        prepare_database()
        heartbeat.start([heartbeat.SWEEPER])
        sweep_until(stop_signal())
