import threading
from concurrent.futures import ThreadPoolExecutor

from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from standardwebhooks import Webhook as Verifier

from inspections.campaigns.services.policies import propose_policy
from inspections.core.services.events import record_event
from inspections.core.services.withdrawal import withdraw
from inspections.models.buildings import Building
from inspections.review.services import merge
from inspections.review.unmerging import unmerge
from inspections.webhooks import collecting
from tests.support.documents import inspection
from tests.support.town import Town, run_jobs


def test_a_new_inspection_and_its_tag_arrive_once_and_signed(town, add, receiver, deliver):
    town.inspect("green")
    webhook = add(receiver.url, ["tag.changed", "inspection.received"])
    Town("other").inspect("red")
    sent = inspection("red", building={"name": "Değirmen", "owner": "private"}, notes="private")
    town.send(sent, sent)
    deliver()
    deliver()
    new, tagged = (Verifier(webhook.secret).verify(r.body, r.headers) for r in receiver.received)
    assert (new["type"], new["data"]["campaign"]) == ("inspection.received", "town")
    assert town.api().get(new["data"]["inspection"]["path"]).json()["id"] == sent["id"]
    assert tagged["data"]["building"]["id"] == sent["building"]["id"]
    assert receiver.tags == [("Değirmen", None, "red")]
    assert all(r.path == "/hook?key=1" and b"private" not in r.body for r in receiver.received)


def test_decisions_undos_and_merges_are_told(town, webhook, receiver, deliver, rule, monkeypatch):
    monkeypatch.setattr(collecting, "ENTRIES_A_TURN", 2)
    reviewer = town.user("reviewer")
    a, b, c = (
        town.inspect(tag, building={"name": name})
        for name, tag in (("a", "green"), ("b", "red"), ("c", "red"))
    )
    merge(survivor=a, duplicate=b, reviewer=reviewer, reason="The same")
    unmerge(duplicate=b, reviewer=reviewer, reason="Not so")
    rule(c, tag="yellow")
    withdraw(inspection=a.inspections.get(), actor=reviewer, reason="Wrong door")
    for _ in range(6):
        deliver()
    assert receiver.tags[3:] == [
        *(("b", "red", None), ("a", "green", "red")),
        *(("b", None, "red"), ("a", "red", "green")),
        *(("c", "red", "yellow"), ("a", "green", None)),
    ]


def test_a_change_of_policy_is_told(town, webhook, receiver, deliver):
    members = [{"kind": "column", "count": 10, "failure_mode": "flexure", "damage": "I"}]
    town.inspect(building={"name": "a"}, survey={"storeys": [{"level": 1, "members": members}]})
    strict = {"r_slight_from": 99, "r_minor_from": 98, "r_moderate_from": 97}
    acting = {"campaign": town.campaign, "actor": town.user("coordinator")}
    change = propose_policy(**acting, name="strict", thresholds=strict, options={})
    run_jobs()
    url = f"{town.api_url}policy-changes/{change.uuid}/confirmation/"
    assert town.api("coordinator").post(url, {}).status_code < 300
    run_jobs()
    deliver()
    assert receiver.tags == [("a", None, "green"), ("a", "green", "red")]


def test_storing_and_tagging_never_ask_about_webhooks(town, webhook):
    with CaptureQueriesContext(connection) as queries:
        town.inspect("red")
    tables = ("inspections_webhook", "inspections_delivery")
    assert [each for each in queries if any(name in each["sql"] for name in tables)] == []


def test_an_entry_that_commits_late_is_not_passed(transactional_db, town, webhook, monkeypatch):
    if connection.vendor != "postgresql":
        assert collecting._earlier_writers_have_ended()
        return
    monkeypatch.setattr(collecting, "WRITERS_WAIT_S", 0.1)
    building = Building.objects.create(campaign=town.campaign)
    written, commit = threading.Event(), threading.Event()

    def record(tag):
        change = {"before": {"tag": None}, "after": {"tag": tag}}
        record_event("tag.changed", campaign=town.campaign, actor=None, building=building, **change)

    def slowly():
        with transaction.atomic():
            record("red")
            written.set()
            commit.wait(60)
        connection.close()

    with ThreadPoolExecutor(1) as pool:
        slow = pool.submit(slowly)
        assert written.wait(60)
        record("green")
        collecting.collect()
        commit.set()
        slow.result()
    collecting.collect()
    assert webhook.deliveries.count() == 2
