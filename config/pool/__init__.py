"""A pool of PostgreSQL connections for a web process, whose threads come and go.

Workers and commands keep plain connections. They have few threads, they fork, and they may hold
what belongs to a session, such as an advisory lock: none of that is safe in a pool.
"""

from django.db import connections

from config.environment import web_threads

CONNECT_WAIT_S = 5.0


def use_pool() -> None:
    """Call before the first request. Nothing is opened until then, so a server may still fork."""
    database = connections.settings["default"]
    if database["ENGINE"] != "django.db.backends.postgresql":
        return
    connections["default"].close()
    del connections["default"]
    database |= {"ENGINE": __name__, "CONN_MAX_AGE": 0, "CONN_HEALTH_CHECKS": False}
    database["OPTIONS"]["pool"] = {
        "min_size": 1,
        "max_size": web_threads(),
        "timeout": CONNECT_WAIT_S,
        # Its pauses between tries double. Giving up lets the next request try again at once.
        "reconnect_timeout": 1,
        "num_workers": 2,
    }
