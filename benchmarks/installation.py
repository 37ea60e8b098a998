"""A scratch installation, and the time and memory that a command takes in it."""

import os
import subprocess
import sys
import time
from pathlib import Path

from load_site import QUAKETAG

FILLER = Path(__file__).with_name("inspected_city.py")
MAXRSS_PER_MIB = 2**20 if sys.platform == "darwin" else 2**10


class Installation:
    """On SQLite, unless given an empty PostgreSQL database."""

    def __init__(self, folder: Path, database_url: str = "") -> None:
        folder.mkdir(exist_ok=True)
        self.output = folder.with_suffix(".out")
        self.environment = os.environ | {
            "QUAKETAG_DATA_DIR": str(folder),
            "DATABASE_URL": database_url,
            "REDIS_URL": "",
        }

    def fill(self, buildings: int) -> None:
        command = [sys.executable, str(FILLER), str(buildings)]
        subprocess.run(command, env=self.environment, check=True)

    def measure(self, *arguments: str) -> dict[str, float]:
        """What the command prints is left in `output`."""
        command = [*QUAKETAG, *arguments]
        started_s = time.perf_counter()
        with self.output.open("w") as file:
            process = subprocess.Popen(command, env=self.environment, stdout=file)
            _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), command)
        return {
            "seconds": round(time.perf_counter() - started_s, 1),
            "cpu_seconds": round(usage.ru_utime + usage.ru_stime, 1),
            "peak_memory_mib": usage.ru_maxrss // MAXRSS_PER_MIB,
        }
