"""The guards, through the real web server."""

import http.client
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from urllib.parse import urlencode

from tests.support.documents import inspection
from tests.support.services import wait_for
from tests.support.town import PASSWORD

CSRF = "a" * 32


def send(installation, path, headers, body=None):
    with closing(http.client.HTTPConnection("127.0.0.1", installation.port, timeout=120)) as server:
        server.request("POST", path, body, {"Cookie": f"csrftoken={CSRF}", **headers})
        answer = server.getresponse()
        return answer.status


def test_limits_spare_honest_work_with_redis_and_without(production, redis):
    production.environment["QUAKETAG_RATE_BAD_TOKENS"] = "3"
    production.run("add_campaign", "town")
    token = production.token()
    production.run("add_admin", "ana", QUAKETAG_PASSWORD=PASSWORD)
    production.serve("web", "--processes", 2)
    url = "/api/v1/campaigns/town/inspections/"

    # The body is announced and never sent, so an answer shows that it was not waited for.
    huge = {"Content-Length": str(2**32), "Content-Type": "multipart/form-data; boundary=x"}
    assert send(production, "/accounts/login/", huge) == 413

    def is_limited():
        return production.request(url, token="qt_wrong")[0] == 429

    def post(document):
        return production.request(url, document, token=token)[0]

    def sync(count):
        with ThreadPoolExecutor(8) as clients:
            return set(clients.map(post, [inspection() for _ in range(count)]))

    wait_for(is_limited, "bad tokens to be limited")
    assert sync(40) == {201}
    redis.stop()
    wait_for(is_limited, "bad tokens to be limited without Redis")
    assert sync(40) == {201}
    fields = {"username": "ana", "password": PASSWORD, "csrfmiddlewaretoken": CSRF}
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    assert send(production, "/accounts/login/", form, urlencode(fields)) == 302
