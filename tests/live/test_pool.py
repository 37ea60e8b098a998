import sys
from concurrent.futures import ThreadPoolExecutor

import psycopg

from tests.support.services import wait_for

OTHERS = (
    "FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
    " AND backend_type = 'client backend'"
)
THREADS = 6
# Each request gets a new thread, which is how connections once leaked.
OTHER_SERVER = """
import socketserver, sys
from wsgiref.simple_server import WSGIServer, make_server
from config.wsgi import application
class Server(socketserver.ThreadingMixIn, WSGIServer):
    request_queue_size = 64
make_server("127.0.0.1", int(sys.argv[1]), application, Server).serve_forever()
"""


def test_connections_stay_few_and_are_replaced_when_cut(postgres, install):
    site = install(DATABASE_URL=postgres, QUAKETAG_WEB_THREADS=str(THREADS))

    def burst():
        with ThreadPoolExecutor(32) as clients:
            return {status for status, _ in clients.map(site.request, ["/healthz"] * 64)}

    def check(database):
        for _ in range(3):
            assert burst() == {200}
            assert 1 <= database.execute(f"SELECT COUNT(*) {OTHERS}").fetchone()[0] <= THREADS
        database.execute(f"SELECT pg_terminate_backend(pid, 60000) {OTHERS}")
        assert burst() == {200}
        site.stop()
        wait_for(lambda: not database.execute(f"SELECT 1 {OTHERS}").fetchall(), "them to close")

    with psycopg.connect(postgres, autocommit=True) as database:
        site.serve("web", "--processes", 1)
        check(database)
        site.start(site.port, command=[sys.executable, "-c", OTHER_SERVER])
        wait_for(site.is_up, "config.wsgi under another server")
        check(database)
