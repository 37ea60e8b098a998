import os
from typing import Any

from django.core.management.base import CommandParser
from django.db import connection
from granian import Granian
from granian.constants import Interfaces
from granian.log import LogLevels

from config.supervisor import exit_with_parent
from inspections.management.base import BaseQuaketagCommand, port_number

# Each thread holds a database connection.
THREADS = 4
MAX_CONNECTIONS = 2048


def add_address_arguments(parser: CommandParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
    parser.add_argument("--port", type=port_number, default=8000, metavar="N")


class Command(BaseQuaketagCommand):
    help = "Run the web server alone, for a deployment that runs its workers elsewhere."

    def add_arguments(self, parser: CommandParser) -> None:
        add_address_arguments(parser)
        parser.add_argument("--processes", type=int, metavar="N", help="default: by cores")

    def handle(self, *, host: str, port: int, processes: int | None, **options: Any) -> None:
        exit_with_parent()
        connection.close()
        by_cores = min(os.cpu_count() or 1, 8) if connection.vendor == "postgresql" else 1
        Granian(
            "config.wsgi:application",
            address=host,
            port=port,
            interface=Interfaces.WSGI,
            workers=processes or by_cores,
            blocking_threads=THREADS,
            backlog=MAX_CONNECTIONS,
            backpressure=MAX_CONNECTIONS,
            respawn_failed_workers=True,
            workers_kill_timeout=5,
            log_level=LogLevels.error,
        ).serve()
