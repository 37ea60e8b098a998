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
from inspections.errors import Invalid
from inspections.management.base import BaseQuaketagCommand
from inspections.management.commands.web import add_address_arguments

FIRST_STEPS = """Nobody can sign in yet. In another terminal:
  quaketag add_campaign my-town
  quaketag add_user NAME --campaign my-town --role coordinator"""


class Command(BaseQuaketagCommand):
    help = "Run the web server and its workers."

    def add_arguments(self, parser: CommandParser) -> None:
        add_address_arguments(parser)

    def handle(self, *, host: str, port: int, **options: Any) -> None:
        host = _free_address(host, port)
        if not host.startswith("127."):
            os.environ.setdefault("QUAKETAG_HOSTS", "*")
        details, advice = self.prepare()
        connection.close()

        reachable = "127.0.0.1" if host in ("0.0.0.0", "::") else host
        url = f"http://[{reachable}]:{port}/" if ":" in reachable else f"http://{reachable}:{port}/"
        said = "\n".join(filter(None, [f"quaketag is at {url} (Ctrl-C stops it)", advice]))
        supervise(
            [
                ["web", "--host", host, "--port", str(port)],
                *(["worker", queue] for queue in QUEUES),
                ["sweeper"],
            ],
            is_ready=lambda: _answers(reachable, port),
            on_ready=lambda: self.report({"url": url, **details}, said),
        )

    def prepare(self) -> tuple[dict[str, str], str]:
        """What to tell the user beside the address: as JSON, and in words."""
        return {}, "" if User.objects.exists() else FIRST_STEPS


def _free_address(host: str, port: int) -> str:
    """The web server would share a port with another of its kind without a word."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        with socket.create_server((host, port), family=family) as probe:
            return str(probe.getsockname()[0])
    except OSError as error:
        message = f"Cannot listen on {host} port {port}: {error.strerror}. Try another --port."
        raise Invalid(message) from error


def _answers(host: str, port: int) -> bool:
    try:
        with closing(http.client.HTTPConnection(host, port, timeout=2)) as server:
            server.request("GET", "/healthz", headers={"Host": "localhost"})
            return server.getresponse().status == 200
    except (OSError, http.client.HTTPException):
        return False
