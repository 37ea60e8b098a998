"""The services of docker-compose.yml, as plain processes on loopback.

Each gets the file's command and environment. Only addresses, ports and folders are changed.
"""

import json
import os
import re
import secrets
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from tests.support import compose
from tests.support.services import free_port, wait_for

DOMAIN = "quaketag.localhost"
LOOPBACK = "127.0.0.1"
UV = [sys.executable, "-m", "uv", "--quiet"]
_DEBIAN_POSTGRES = sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin")), reverse=True)
TOOLS_PATH = os.pathsep.join([os.environ["PATH"], *_DEBIAN_POSTGRES])


def missing_tools():
    tools = ("caddy", "wget", "initdb", "pg_isready", "redis-server", "redis-cli")
    return [tool for tool in tools if not shutil.which(tool, path=TOOLS_PATH)]


class Stack:
    def __init__(self, folder: Path):
        self.folder = folder
        names = ("postgres", "redis", "web", "http", "https", "health")
        ports = set()
        while len(ports) < len(names):
            ports.add(free_port())
        self.ports = dict(zip(names, map(str, ports), strict=True))
        self.secrets = {
            name: secrets.token_hex(32)
            for name in ("POSTGRES_PASSWORD", "REDIS_PASSWORD", "QUAKETAG_SECRET_KEY")
        }
        self.dotenv = self.secrets | {
            "QUAKETAG_DOMAIN": DOMAIN,
            "POSTGRES_HOST": f"{LOOPBACK}:{self.ports['postgres']}",
            "REDIS_HOST": f"{LOOPBACK}:{self.ports['redis']}",
        }
        self.services = compose.load(self.dotenv)["services"]
        self.authority = folder / "certificates/caddy/pki/authorities/local/root.crt"
        self.processes = {}

    def build(self):
        """The libraries are those of the test's own environment."""
        source = self.folder / "source"
        compose.copy_build_context(source)
        into = ["--python", sys.executable, "--no-deps", "--target", self.folder / "site"]
        subprocess.run([*UV, "pip", "install", "--no-cache", *into, source], check=True)
        shutil.rmtree(source)
        self._write_caddyfile()
        self._create_cluster()

    def up(self):
        for name, service in self.services.items():
            for needed, wanted in service.get("depends_on", {}).items():
                if wanted["condition"] == "service_healthy":
                    self.wait_until_healthy((needed, 1))
            for number in range(1, 1 + int(service.get("deploy", {}).get("replicas", 1))):
                self.start((name, number))
        for container in self.processes:
            self.wait_until_healthy(container)

    def start(self, container, **changes):
        name, number = container
        ours = {
            "postgres": ["-c", f"listen_addresses={LOOPBACK}", "-c", "unix_socket_directories="],
            "redis": ["--bind", LOOPBACK, "--port", self.ports["redis"]],
        }
        command = self.services[name].get("command") or self._caddy("run")
        with (self.folder / f"{name}-{number}.log").open("a") as log:
            self.processes[container] = subprocess.Popen(
                [*map(self._moved, command), *ours.get(name, [])],
                **self._setting(container, changes),
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )

    def stop(self, container):
        """As Docker does; gives the exit code."""
        process = self.processes[container]
        process.send_signal(signal.SIGINT if container[0] == "postgres" else signal.SIGTERM)
        return process.wait(120)

    def down(self):
        for container, process in reversed(self.processes.items()):
            if container[0] == "postgres":
                # Killed outright, it would leave its shared memory behind.
                self.stop(container)
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def execute(self, container, *command, **changes):
        options = {"capture_output": True, "text": True, "timeout": 600}
        return subprocess.run(command, **self._setting(container, changes), **options)

    def quaketag(self, *arguments, **changes):
        done = self.execute(("web", 1), "quaketag", *arguments, **changes)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def is_healthy(self, container):
        form, *command = self.services[container[0]]["healthcheck"]["test"]
        command = [*(["sh", "-c"] if form == "CMD-SHELL" else []), *map(self._moved, command)]
        if container[0] == "redis":
            command[-1] = command[-1].replace("redis-cli", f"redis-cli -p {self.ports['redis']}")
        return self.execute(container, *command).returncode == 0

    def wait_until_healthy(self, container):
        def healthy():
            assert self.processes[container].poll() is None, self.log(container)
            return self.is_healthy(container)

        wait_for(healthy, f"{container} to be healthy", timeout_s=600)

    def log(self, container):
        return (self.folder / "{}-{}.log".format(*container)).read_text()

    def private_folder(self, container):
        """It stands for the container's own /tmp."""
        folder = self.folder / "{}-{}".format(*container)
        folder.mkdir(exist_ok=True)
        return folder

    def _moved(self, text):
        moves = {"0.0.0.0": LOOPBACK, "8000": self.ports["web"], "2020": self.ports["health"]}
        return re.sub(r"\b(0\.0\.0\.0|8000|2020)\b", lambda found: moves[found[0]], text)

    def _setting(self, container, changes):
        service, own = self.services[container[0]], self.private_folder(container)
        image = compose.stage(service["build"]["target"]) if "build" in service else []
        given = {
            **dict(text.split("=", 1) for word, text in image if word == "ENV"),
            **(self.dotenv if "env_file" in service else {}),
            **service["environment"],
        }
        folders = {"/tmp": str(own), "/data": str(self.folder / "data")}
        environment = {
            name: re.sub("^/(tmp|data)", lambda found: folders[found[0]], value)
            for name, value in given.items()
        }
        programs = [str(self.folder / "site/bin"), str(Path(sys.executable).parent), TOOLS_PATH]
        environment |= {"PATH": os.pathsep.join(programs), "HOME": str(own), "TMPDIR": str(own)}
        environment |= {
            "postgres": {"PGDATA": str(own / "cluster"), "PGPORT": self.ports["postgres"]},
            "proxy": {"XDG_DATA_HOME": str(self.folder / "certificates")},
        }.get(container[0], {"PYTHONPATH": str(self.folder / "site")})
        # PostgreSQL refuses to run as root.
        user = service["user"] if container[0] == "postgres" and os.geteuid() == 0 else None
        return {"env": environment | changes, "cwd": own, "user": user}

    def _create_cluster(self):
        """What the image does at its first start."""
        container = ("postgres", 1)
        own, given = self.private_folder(container), self.services["postgres"]["environment"]
        if os.geteuid() == 0:
            shutil.chown(own, "postgres")
        script = """
            echo "$POSTGRES_PASSWORD" > password &&
            initdb --no-sync -U "$POSTGRES_USER" --pwfile password -A scram-sha-256 -E UTF8 &&
            echo "CREATE DATABASE $POSTGRES_USER" | postgres --single postgres
        """
        done = self.execute(container, "sh", "-c", script, **given)
        assert done.returncode == 0, done.stderr

    def _caddy(self, action):
        return ["caddy", action, "--config", "../Caddyfile", "--adapter", "caddyfile"]

    def _write_caddyfile(self):
        text = (compose.ROOT / "config/Caddyfile").read_text()
        ours = f"local_certs\ndefault_bind {LOOPBACK}\n" + "".join(
            f"{name}_port {self.ports[name]}\n" for name in ("http", "https")
        )
        text = self._moved(text).replace("web:", f"{LOOPBACK}:").replace("{\n", "{\n" + ours, 1)
        if self.execute(("proxy", 1), "caddy", "version").stdout.startswith("2.6."):
            # Debian 12's Caddy has an older spelling.
            text = text.replace("request_buffers", "buffer_requests\nmax_buffer_size")
        (self.folder / "Caddyfile").write_text(text)

        # Before it runs: it must reach for nothing beyond this machine.
        done = self.execute(("proxy", 1), *self._caddy("adapt"))
        assert done.returncode == 0, done.stderr
        adapted = json.loads(done.stdout)
        apps = adapted["apps"]
        listening = [at for server in apps["http"]["servers"].values() for at in server["listen"]]
        assert all(at.startswith(f"{LOOPBACK}:") for at in listening)
        assert adapted["admin"]["disabled"]
        assert apps["pki"]["certificate_authorities"]["local"]["install_trust"] is False
        for policy in apps["tls"]["automation"]["policies"]:
            assert policy["issuers"] == [{"module": "internal"}]
