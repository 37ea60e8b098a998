import json
import logging
import secrets
import sys

import pytest
from django.urls import get_resolver

from config import logs

SECRET = secrets.token_urlsafe(24)


def record(message, *arguments, **extra):
    try:
        raise ValueError(message % arguments)
    except ValueError:
        cause = sys.exc_info()
    logger = logging.getLogger("inspections.jobs")
    return logger.makeRecord(
        logger.name, logging.ERROR, "", 0, message, arguments, cause, None, extra
    )


def test_an_entry_is_one_line_of_json():
    line = logs.JSONFormatter().format(record("Job %s\nfailed", "ğ", job=7, request=object()))
    entry = json.loads(line)
    assert line.isprintable()
    assert entry.pop("time").endswith("+00:00")
    assert entry.pop("exception").startswith("Traceback")
    assert entry.pop("process") > 0
    said = {"level": "ERROR", "logger": "inspections.jobs", "message": "Job ğ\nfailed", "job": 7}
    assert entry == said


def secret_addresses():
    """Found from the routes, so that a new kind of link cannot be forgotten."""
    for route in get_resolver().url_patterns:
        for name in {"secret", "code"} & set(route.pattern.converters):
            others = dict.fromkeys(route.pattern.converters, "town")
            yield "/" + get_resolver().reverse(route.name, **others | {name: SECRET})


@pytest.mark.parametrize("formatter", [logs.JSONFormatter, logs.PlainFormatter])
def test_secrets_are_kept_out_of_messages_and_tracebacks(formatter):
    addresses = list(secret_addresses())
    assert len(addresses) >= 4
    for text in (
        *addresses,
        *(f"/accounts/login/?next={address.replace('/', '%2F')}" for address in addresses),
        f"Bearer qt_{SECRET}",
        f"postgresql://quaketag:{SECRET}@postgres/quaketag",
        f"redis://:{SECRET}@redis/0",
    ):
        line = formatter().format(record("Failed: %s", text))
        assert SECRET[:8] not in line
        assert SECRET[-8:] not in line
        assert text.replace(SECRET, "***") in line


def test_the_level_holds_for_djangos_own_loggers_too(embedded):
    code = "import logging; log = logging.getLogger('django.x'); log.warning('a'); log.error('b')"
    chosen = {"QUAKETAG_LOG_FORMAT": "json", "QUAKETAG_LOG_LEVEL": "error"}
    done = embedded.run("shell", "-v0", "-c", code, **chosen)
    assert [json.loads(line)["message"] for line in done.stderr.splitlines()] == ["b"]


@pytest.mark.parametrize(
    "name",
    ["QUAKETAG_LOG_FORMAT", "QUAKETAG_LOG_LEVEL", "QUAKETAG_RATE_PUBLIC", "QUAKETAG_BEHIND_PROXY"],
)
def test_a_wrong_setting_is_refused_by_name(embedded, name):
    done = embedded.run("check", check=False, **{name: "loud"})
    assert (done.returncode, name in done.stderr) == (2, True)
