"""Telling a database that is away, busy or full from a job that is at fault."""

import logging
import sqlite3
import time

from django.db import InterfaceError, OperationalError, connection

logger = logging.getLogger(__name__)

RETRY_S = 1.0
# A lost connection, a deadlock, a full disk, too many connections, a shutdown.
_POSTGRESQL_STATES = ("08", "40", "53100", "53300", "57P")
_SQLITE_CODES = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR)


def is_outage(error: BaseException | None) -> bool:
    """Whether the database is away or full; a full SQLite may show only a failed clean-up."""
    return error is not None and (_is_outage_itself(error) or is_outage(error.__context__))


def _is_outage_itself(error: BaseException) -> bool:
    if not isinstance(error, OperationalError | InterfaceError):
        return False
    cause = error.__cause__
    if isinstance(cause, sqlite3.Error):
        return getattr(cause, "sqlite_errorcode", 0) & 0xFF in _SQLITE_CODES
    # An error of the client's, such as a closed socket, has no state.
    return (getattr(cause, "sqlstate", None) or "08").startswith(_POSTGRESQL_STATES)


def wait_for_database() -> None:
    """Wait until the database answers: after a power cut, a worker may be up first."""
    reported = ""
    while connection.vendor == "postgresql":
        try:
            connection.ensure_connection()
            return
        except OperationalError as error:
            if str(error) != reported:
                logger.warning("Waiting for the database: %s", reported := str(error))
        time.sleep(RETRY_S)
