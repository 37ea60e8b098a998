"""Django's PostgreSQL backend, made to recover quickly from a restart of the database."""

from typing import Any

from django.db.backends.postgresql import base
from psycopg import OperationalError
from psycopg_pool import ConnectionPool, PoolTimeout

from config.pool import CONNECT_WAIT_S

# While the database is away, each request should not hold a thread for the whole wait.
OUTAGE_WAIT_S = 0.25


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        """The pool's own check pauses after each dead connection, and a restart kills them all."""
        pool = self.pool  # type: ignore[attr-defined]
        for _ in range(pool.max_size + 1):
            try:
                connection = super().get_new_connection(conn_params)
            except PoolTimeout:
                pool.timeout = OUTAGE_WAIT_S
                raise
            try:
                ConnectionPool.check_connection(connection)
            except OperationalError:
                connection.close()
                pool.putconn(connection)
            else:
                pool.timeout = CONNECT_WAIT_S
                return connection
        raise OperationalError("The database closes every new connection.")
