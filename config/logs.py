"""Logs go to standard error: lines for people, or JSON with QUAKETAG_LOG_FORMAT=json."""

import json
import logging
import os
import re
from datetime import UTC, datetime
from typing import Any

from django.core.exceptions import ImproperlyConfigured

LEVELS = ("DEBUG", "INFO", "WARNING", "ERROR", "CRITICAL")
# The address of an invitation, a password link or a placard is itself the secret, also where it
# is quoted inside another address. config/Caddyfile has the same pattern.
_SECRET_LINK = re.compile(r"(?i)((?:/|%2F)(?:join|reset|invitations|p)(?:/|%2F)+)[\w-]+")
_TOKEN = re.compile(r"(qt_)[\w-]{20,}")
_URL_PASSWORD = re.compile(r"(://[^/:@\s]*:)[^@\s]+(?=@)")
_EXTRAS = ("status_code", "job", "kind", "attempt")


def without_secrets(text: str) -> str:
    for secret in (_SECRET_LINK, _TOKEN, _URL_PASSWORD):
        text = secret.sub(r"\1***", text)
    return text


class PlainFormatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        return without_secrets(super().format(record))


class JSONFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "process": record.process,
            "message": without_secrets(record.getMessage()),
            **{name: getattr(record, name) for name in _EXTRAS if hasattr(record, name)},
        }
        if record.exc_info:
            entry["exception"] = without_secrets(self.formatException(record.exc_info))
        return json.dumps(entry, default=str)


def configuration() -> dict[str, Any]:
    formatters = {"plain": PlainFormatter, "json": JSONFormatter}
    style = (os.environ.get("QUAKETAG_LOG_FORMAT") or "plain").lower()
    level = (os.environ.get("QUAKETAG_LOG_LEVEL") or "WARNING").upper()
    if style not in formatters:
        raise ImproperlyConfigured("QUAKETAG_LOG_FORMAT must be plain or json.")
    if level not in LEVELS:
        raise ImproperlyConfigured(f"QUAKETAG_LOG_LEVEL must be one of {', '.join(LEVELS)}.")
    logging.captureWarnings(style == "json")
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"chosen": {"()": formatters[style]}},
        "handlers": {
            "console": {"class": "logging.StreamHandler", "formatter": "chosen", "level": level}
        },
        "root": {"handlers": ["console"], "level": level},
        "loggers": {
            "django": {"handlers": []},
            "django.request": {"level": "ERROR"},
            "_granian": {"handlers": [], "propagate": True},
        },
    }
