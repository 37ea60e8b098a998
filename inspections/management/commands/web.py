import os
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.db import connection
from granian import Granian
from granian.constants import Interfaces, SSLProtocols
from granian.log import LogLevels

from config import logs
from config.lan import local_network
from config.supervisor import exit_with_parent
from inspections.lib.errors import Invalid
from inspections.management.base import BaseQuaketagCommand, port_number

# Each thread holds a database connection. More in one process share more of their transactions.
THREADS_IN_ALL = 32
FEWEST_THREADS, MOST_THREADS = 4, 16
MAX_CONNECTIONS = 2048


def add_address_arguments(parser: CommandParser, *, host: str | None = "127.0.0.1") -> None:
    parser.add_argument("--host", default=host, help="the address to listen on")
    parser.add_argument("--port", type=port_number, default=8000, metavar="N")


class Command(BaseQuaketagCommand):
    help = "Run the web server alone, for a deployment that runs its workers elsewhere."

    def add_arguments(self, parser: CommandParser) -> None:
        add_address_arguments(parser)
        parser.add_argument("--processes", type=int, metavar="N", help="default: by cores")
        parser.add_argument("--certificate", type=Path, metavar="FILE", help="for HTTPS, as PEM")
        parser.add_argument("--key", type=Path, metavar="FILE", help="its key, as PKCS #8 PEM")

    def handle(self, *, host: str, port: int, processes: int | None, **options: Any) -> None:
        certificate, key = options["certificate"], options["key"]
        if (certificate or key) and not all(file and file.is_file() for file in (certificate, key)):
            raise Invalid("HTTPS needs both --certificate and --key, and each must be a file.")
        exit_with_parent()
        connection.close()
        by_cores = min(os.cpu_count() or 1, 8) if connection.vendor == "postgresql" else 1
        processes = processes or by_cores
        threads = min(max(THREADS_IN_ALL // processes, FEWEST_THREADS), MOST_THREADS)
        Granian(
            "config.lan.wsgi:application" if local_network() else "config.wsgi:application",
            address=host,
            port=port,
            interface=Interfaces.WSGI,
            workers=processes,
            # With no proxy in front, a tablet on weak Wi-Fi holds a thread while its photo arrives.
            blocking_threads=MOST_THREADS if certificate else threads,
            ssl_cert=certificate,
            ssl_key=key,
            ssl_protocol_min=SSLProtocols.tls12,
            backlog=MAX_CONNECTIONS,
            backpressure=MAX_CONNECTIONS,
            respawn_failed_workers=True,
            workers_kill_timeout=5,
            log_level=LogLevels.error,
            log_dictconfig=logs.configuration(),
        ).serve()
