"""What an installation takes from its environment and its data folder."""

import os
import secrets
import tempfile
from pathlib import Path
from typing import Any

import environ
from django.core.exceptions import ImproperlyConfigured

from config.durability import sync_to_disk

env = environ.Env()

SQLITE_BUSY_TIMEOUT_S = 60
THREADS_VARIABLE = "QUAKETAG_WEB_THREADS"
# With fewer, other requests could leave none for inspections.
FEWEST_THREADS, MOST_THREADS = 6, 16
_ON, _OFF = ("1", "true", "yes", "on"), ("", "0", "false", "no", "off")


def whole_number(name: str, default: int, *, least: int = 0) -> int:
    text = os.environ.get(name, "").strip() or str(default)
    if not (text.isdecimal() and len(text) <= 9 and int(text) >= least):
        raise ImproperlyConfigured(f"{name} must be a whole number, {least} or more.")
    return int(text)


def is_on(name: str) -> bool:
    """Read an on/off variable. A slip is refused, or it could turn a guard off unnoticed."""
    text = os.environ.get(name, "").strip().lower()
    if text not in (*_ON, *_OFF):
        raise ImproperlyConfigured(f"{name} must be 1 or 0.")
    return text in _ON


def web_threads() -> int:
    """In each web process. It is also the most connections that one opens to PostgreSQL."""
    return whole_number(THREADS_VARIABLE, MOST_THREADS, least=FEWEST_THREADS)


def stall_s() -> int:
    return whole_number("QUAKETAG_STALL_SECONDS", 60, least=1)


def hung_s() -> int:
    return whole_number("QUAKETAG_HUNG_SECONDS", 30, least=1)


def data_dir() -> Path:
    if chosen := os.environ.get("QUAKETAG_DATA_DIR"):
        return Path(chosen).expanduser().resolve()
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "quaketag"


def assets_dir() -> Path:
    """Where templates, static and locale are: inside the wheel, or beside it in a checkout."""
    package = Path(__file__).resolve().parent
    return package / "assets" if (package / "assets").is_dir() else package.parent


def secret_key(folder: Path) -> str:
    if given := os.environ.get("QUAKETAG_SECRET_KEY"):
        return given
    path = folder / "secret-key"
    try:
        if not path.exists():
            _write_once(path, secrets.token_urlsafe(50))
        return path.read_text().strip()
    except OSError as error:
        raise ImproperlyConfigured(
            f"cannot keep data in {folder}: {error.strerror}. Set QUAKETAG_DATA_DIR."
        ) from error


def _write_once(path: Path, text: str) -> None:
    """Processes that start together must all end up reading the same, whole, text."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    handle, draft = tempfile.mkstemp(dir=path.parent)
    try:
        with os.fdopen(handle, "w") as file:
            file.write(text)
            file.flush()
            sync_to_disk(handle)
        os.link(draft, path)
    except FileExistsError:
        pass
    except OSError:
        # A memory stick's file system has no hard links.
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def database(folder: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL")
    if not url:
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": folder / "quaketag.sqlite3",
            "CONN_MAX_AGE": None,
            "OPTIONS": {
                # FULL: an acknowledged inspection must outlive a flat battery. On macOS,
                # only fullfsync reaches the disk; other systems ignore it.
                "init_command": (
                    "PRAGMA fullfsync=ON; PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL"
                ),
                # Writers queue at BEGIN, which stands in for the row locks that SQLite lacks.
                "transaction_mode": "IMMEDIATE",
                "timeout": SQLITE_BUSY_TIMEOUT_S,
            },
        }
    if not url.startswith(("postgres://", "postgresql://")):
        raise ImproperlyConfigured("DATABASE_URL must start with postgresql://, or be unset.")
    config: dict[str, Any] = env.db_url_config(url)
    # Without keepalives, a query to a host that has lost power waits for two hours.
    keepalives = {"keepalives_idle": 30, "keepalives_interval": 10, "keepalives_count": 3}
    config["OPTIONS"] = {"connect_timeout": 5, **keepalives, **config.get("OPTIONS", {})}
    return config | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
