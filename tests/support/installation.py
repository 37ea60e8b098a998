"""A real installation: the `quaketag` command and its servers, as processes of their own."""

import json
import os
import signal
import subprocess
import sys
import urllib.error
import urllib.request
from contextlib import suppress
from pathlib import Path

from tests.support.services import free_port, wait_for

QUAKETAG = [sys.executable, str(Path(__file__).parents[2] / "manage.py")]


class Installation:
    def __init__(self, folder: Path, **environment):
        folder.mkdir(exist_ok=True)
        self.folder = folder
        self.environment = {
            **os.environ,
            # Each test starts several processes, which should not all compile the sources anew.
            "PYTHONDONTWRITEBYTECODE": "",
            "DJANGO_SETTINGS_MODULE": "config.settings",
            "QUAKETAG_DATA_DIR": str(folder / "data"),
            **environment,
        }
        self.command = QUAKETAG
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.processes = []

    def run(self, *arguments, check=True, stdin="", **environment):
        done = subprocess.run(
            [*self.command, *map(str, arguments)],
            env=self.environment | environment,
            cwd=self.folder,
            input=stdin,
            capture_output=True,
            text=True,
            timeout=600,
        )
        assert not check or done.returncode == 0, done.stderr
        return done

    def token(self, name="inspector", *, campaign="town", role="inspector"):
        done = self.run("add_user", name, "--campaign", campaign, "--role", role, "--token")
        return done.stdout.splitlines()[-1]

    def start(self, *arguments, command=None):
        with (self.folder / "log").open("a") as log:
            process = subprocess.Popen(
                [*(command or self.command), *map(str, arguments)],
                env=self.environment,
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        self.processes.append(process)
        return process

    def serve(self, command="serve", *arguments):
        process = self.start(command, "--port", self.port, *arguments)
        wait_for(lambda: process.poll() is not None or self.is_up(), "the server", timeout_s=300)
        assert process.poll() is None, self.log
        return process

    @property
    def log(self):
        return (self.folder / "log").read_text()

    def is_up(self):
        with suppress(OSError):
            return self.request("/healthz")[0] == 200
        return False

    def request(self, path, body=None, *, token=None):
        """The status and the JSON of a GET, or of a POST if there is a body."""
        headers = {"Content-Type": "application/json"}
        if token:
            headers["Authorization"] = f"Bearer {token}"
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(self.url + path, data, headers)
        try:
            with urllib.request.urlopen(request, timeout=120) as answer:
                return answer.status, json.load(answer)
        except urllib.error.HTTPError as refusal:
            with refusal:
                return refusal.code, json.load(refusal)

    def settled_summary(self, token, campaign="town"):
        def settled():
            summary = self.request(f"/api/v1/campaigns/{campaign}/summary/", token=token)[1]
            return summary if summary.get("pending") == 0 else None

        return wait_for(settled, "every inspection to be scored")

    def stop(self):
        """Each process was started as the leader of its own group."""
        while self.processes:
            process = self.processes.pop()
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
