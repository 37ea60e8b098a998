import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.db import connection
from granian import Granian
from granian.constants import Interfaces, SSLProtocols
from granian.http import HTTP1Settings, HTTP2Settings
from granian.log import LogLevels

from config import logs
from config.environment import FEWEST_THREADS, MOST_THREADS, THREADS_VARIABLE, stall_s, whole_number
from config.front.downloads import PATIENCE
from config.supervisor import exit_with_parent
from inspections.lib.errors import Invalid
from inspections.management.base import BaseQuaketagCommand, port_number

# Each thread may hold a database connection. More in one process share more of their transactions.
THREADS_IN_ALL = 32
MAX_CONNECTIONS = 8192
# What the server keeps for each client that has stalled.
BUFFER_BYTES = 128 * 2**10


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
        os.environ[THREADS_VARIABLE] = str(
            whole_number(THREADS_VARIABLE, threads, least=FEWEST_THREADS)
        )
        _allow_open_files(2 * MAX_CONNECTIONS)
        Granian(
            "config.asgi:application",
            address=host,
            port=port,
            interface=Interfaces.ASGI,
            websockets=False,
            workers=processes,
            http1_settings=HTTP1Settings(max_buffer_size=BUFFER_BYTES),
            http2_settings=HTTP2Settings(
                max_send_buffer_size=BUFFER_BYTES,
                max_headers_size=BUFFER_BYTES,
                # The first is in milliseconds. A ping may have to queue behind a slow download.
                keep_alive_interval=1000 * stall_s(),
                keep_alive_timeout=PATIENCE * stall_s(),
            ),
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


def _allow_open_files(count: int) -> None:
    """Each client takes one, and macOS starts a process with 256."""
    if sys.platform == "win32":
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    for wanted in (count, count // 2, hard):
        if soft == resource.RLIM_INFINITY or soft >= wanted:
            return
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
            return
