import http.client
import os
import socket
from contextlib import closing
from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import CommandParser
from django.db import connection

from config.celery import QUEUES
from config.supervisor import supervise
from inspections.lib.errors import Invalid
from inspections.management.base import BaseQuaketagCommand, port_number
from inspections.management.commands.web import add_address_arguments
from inspections.management.local_network import EVERY_ADDRESS, Opened, open_local_network

FIRST_STEPS = """Nobody can sign in yet. In another terminal:
  quaketag add_admin NAME
Then sign in, and create a campaign in the browser."""


class Command(BaseQuaketagCommand):
    help = "Run the web server and its workers."

    def add_arguments(self, parser: CommandParser) -> None:
        add_address_arguments(parser, host=None)
        parser.add_argument("--lan", action="store_true", help="serve tablets nearby, over HTTPS")
        parser.add_argument(
            "--https-port", type=port_number, default=8443, metavar="N", help="with --lan"
        )

    def handle(
        self, *, host: str | None, port: int, lan: bool, https_port: int, **options: Any
    ) -> None:
        host = _free_address(host or (EVERY_ADDRESS if lan else "127.0.0.1"), port, "--port")
        web = ["web", "--host", host, "--port"]
        commands = [[*web, str(port)], *(["worker", queue] for queue in QUEUES), ["sweeper"]]
        network = Opened([], {}, "")
        if lan:
            _free_address(host, https_port, "--https-port")
            network = open_local_network(host, port, https_port)
            commands[0] += ["--processes", "1"]
            commands.append([*web, str(https_port), "--processes", "1", *network.web_arguments])
        elif not host.startswith("127."):
            os.environ.setdefault("QUAKETAG_HOSTS", "*")
        details, advice = self.prepare()
        connection.close()

        reachable = "127.0.0.1" if host in (EVERY_ADDRESS, "::") else host
        url = f"http://[{reachable}]:{port}/" if ":" in reachable else f"http://{reachable}:{port}/"
        said = [f"quaketag is at {url} (Ctrl-C stops it)", network.advice, advice]
        told = {"url": url, **network.details, **details}
        supervise(
            commands,
            is_ready=lambda: (
                _answers(reachable, port) and (not lan or _listens(reachable, https_port))
            ),
            on_ready=lambda: self.report(told, "\n".join(filter(None, said))),
        )

    def prepare(self) -> tuple[dict[str, str], str]:
        """What to tell the user beside the address: as JSON, and in words."""
        return {}, "" if User.objects.exists() else FIRST_STEPS


def _free_address(host: str, port: int, flag: str) -> str:
    """The web server would share a port with another of its kind without a word."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        with socket.create_server((host, port), family=family) as probe:
            return str(probe.getsockname()[0])
    except OSError as error:
        message = f"Cannot listen on {host} port {port}: {error.strerror}. Try another {flag}."
        raise Invalid(message) from error


def _answers(host: str, port: int) -> bool:
    try:
        with closing(http.client.HTTPConnection(host, port, timeout=2)) as server:
            server.request("GET", "/healthz", headers={"Host": "localhost"})
            return server.getresponse().status == 200
    except (OSError, http.client.HTTPException):
        return False


def _listens(host: str, port: int) -> bool:
    with socket.socket() as probe:
        probe.settimeout(2)
        return probe.connect_ex((host, port)) == 0
