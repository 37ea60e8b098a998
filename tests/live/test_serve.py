import signal
import sys

from tests.support.documents import inspection
from tests.support.services import is_listening, wait_for

INSPECTIONS = "/api/v1/campaigns/town/inspections/"


def test_serve_refuses_a_taken_port_and_leaves_nothing_behind(embedded):
    server = embedded.serve()
    wait_for(lambda: embedded.url in embedded.log, "the address")
    second = embedded.run("serve", "--port", embedded.port, check=False)
    assert (second.returncode, "another --port" in second.stderr) == (2, True)
    server.send_signal(signal.SIGTERM)
    assert server.wait(60) == 0
    assert not is_listening(embedded.port)
    assert "Traceback" not in embedded.log

    embedded.serve().kill()
    wait_for(lambda: not is_listening(embedded.port), "the orphans to end")


def test_what_arrives_while_the_broker_is_down_is_scored_by_a_plain_celery_worker(
    production, redis
):
    production.run("add_campaign", "town")
    token = production.token()
    redis.stop()
    production.serve("web", "--processes", 1)
    assert production.request(INSPECTIONS, inspection("red"), token=token)[0] == 201

    redis.start()
    celery = [sys.executable, "-m", "celery", "-A", "config"]
    production.start("worker", "--concurrency=1", "--loglevel=info", command=celery)
    assert production.settled_summary(token)["tags"]["red"] == 1


def test_tags_do_not_wait_for_the_broker_to_come_back(production, redis):
    production.run("add_campaign", "town")
    token = production.token()
    redis.stop()
    production.serve()
    assert production.request(INSPECTIONS, inspection("red"), token=token)[0] == 201
    assert production.settled_summary(token)["tags"]["red"] == 1
