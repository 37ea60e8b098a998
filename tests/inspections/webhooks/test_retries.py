import threading
from datetime import timedelta

import pytest
from django.utils import timezone

from inspections.models.jobs import Job
from inspections.webhooks import collecting, sending, transport
from inspections.webhooks.hosts import VARIABLE
from inspections.webhooks.services import queue_test, set_active
from tests.support.receiver import DRIP, receiving
from tests.support.services import wait_for
from tests.support.town import run_jobs


@pytest.fixture
def wait(monkeypatch, deliver):
    """Move a clock that otherwise stands still, and do what is then due."""
    now = [timezone.now() + timedelta(hours=1)]
    monkeypatch.setattr(timezone, "now", lambda: now[0])

    def forward(seconds=0.001):
        now[0] += timedelta(seconds=seconds)
        deliver()

    return forward


def log(webhook):
    return list(webhook.deliveries.order_by("pk").values_list("status", "attempts"))


def test_each_retry_is_a_later_job_with_the_same_message(town, webhook, receiver, wait):
    receiver.answers = [500, 503, 404]
    town.inspect("red")
    wait()
    for tries, delay_s in enumerate((2, 5, 15), 1):
        job = Job.objects.get(kind="webhook")
        assert (job.queue, job.due_at - timezone.now()) == ("bulk", timedelta(seconds=delay_s))
        wait(delay_s - 1)
        assert len(receiver.received) == tries
        wait(1.001)
    assert log(webhook) == [("delivered", 4)]
    assert len({(each.headers["webhook-id"], each.body) for each in receiver.received}) == 1
    assert not Job.objects.exists()


def test_a_buildings_tags_keep_their_order_and_hold_up_no_other(town, webhook, receiver, wait):
    receiver.answers = [400]
    a = town.inspect("green", building={"name": "a"})
    town.inspect("red", building={"id": str(a.uuid)})
    town.inspect("red", building={"name": "b"})
    wait()
    wait(3)
    assert [(name, tag) for name, _before, tag in receiver.tags] == [
        *(("a", "green"), ("b", "red"), ("a", "green"), ("a", "red"))
    ]


def test_a_backlog_rests_and_goes_when_a_test_arrives(town, webhook, receiver, wait):
    receiver.answers = [503] * 3
    for _ in range(5):
        town.inspect("red")
    for _ in range(5):
        wait(2.001)
    assert len(receiver.received) == 3
    queue_test(webhook)
    wait()
    assert [status for status, _tries in log(webhook)] == ["delivered"] * 6


def test_messages_wait_through_a_pause_that_the_receiver_asked_for(town, webhook, receiver, wait):
    receiver.answers = [410]
    town.inspect("red")
    wait()
    town.inspect("red")
    wait(3600)
    assert log(webhook) == [("waiting", 1), ("waiting", 0)]
    set_active(webhook=webhook, actor=town.user("coordinator"), active=True)
    wait()
    assert log(webhook) == [("delivered", 2), ("delivered", 1)]


def test_a_turn_that_died_is_taken_again(town, webhook, receiver, wait, monkeypatch):
    town.inspect("red")
    with monkeypatch.context() as patch:
        patch.setattr(sending, "in_background", lambda work, pk: None)
        wait()
    wait(30)
    assert receiver.received == []
    wait(31)
    assert log(webhook) == [("delivered", 1)]


def test_old_messages_fail_and_older_ones_go(town, webhook, receiver, deliver):
    for _ in range(3):
        town.inspect("red")
    collecting.collect()
    for delivery, days in zip(webhook.deliveries.order_by("pk"), (8, 4, 2), strict=True):
        delivery.created_at -= timedelta(days=days)
        delivery.save()
    collecting.clear_old_deliveries()
    deliver()
    assert log(webhook) == [("failed", 0), ("delivered", 1)]


def test_a_slow_receiver_holds_up_neither_the_worker_nor_another_webhook(
    transactional_db, town, add, receiver, monkeypatch
):
    monkeypatch.setattr(transport, "TIMEOUT_S", 600)
    with receiving() as slow:
        monkeypatch.setenv(VARIABLE, f"{slow.host},{receiver.host}")
        slow.answers = [DRIP]
        held, other = add(slow.url), add(receiver.url)
        town.inspect("red")
        collecting.collect()
        run_jobs()
        wait_for(lambda: slow.received and log(other) == [("delivered", 1)], "the other's message")
        assert log(held) == [("waiting", 0)]
    for thread in threading.enumerate():
        if thread.name.startswith("webhook-"):
            thread.join()
    assert log(held) == [("delivered", 1)]
