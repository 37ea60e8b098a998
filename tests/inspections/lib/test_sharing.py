import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from uuid import uuid4

import pytest
from django.db import connection

from inspections.core.services import intake
from inspections.lib import sharing
from inspections.models.audit import AuditEntry
from inspections.models.inspections import Inspection
from tests.support.documents import inspection
from tests.support.services import wait_for
from tests.support.town import Town, run_jobs


class Door:
    """Holds the first transaction back until others have queued behind it."""

    def __init__(self, town, monkeypatch):
        self.town, self.transactions, self.poisoned = town, [], None
        self.held, self.opened = threading.Event(), threading.Event()
        self.store = intake._store
        monkeypatch.setattr(intake, "_store", self)
        monkeypatch.setattr(sharing, "PATIENCE_S", 60)

    def __call__(self, campaign, sent):
        if not self.held.is_set():
            self.held.set()
            assert self.opened.wait(60)
        if self.poisoned in [item.raw for item in sent]:
            raise RuntimeError("poisoned")
        self.store(campaign, sent)
        self.transactions.append(len(sent))

    def send(self, user, document, campaign=None):
        try:
            campaign = campaign or self.town.campaign
            return intake.receive(campaign=campaign, inspector=user, documents=[document])[0].status
        except RuntimeError:
            return 500
        finally:
            connection.close()

    @contextmanager
    def closed(self):
        with ThreadPoolExecutor(8) as pool:
            first = pool.submit(self.send, self.town.user("inspector"), inspection())
            try:
                assert self.held.wait(60)
                yield pool
            finally:
                self.opened.set()
            assert first.result() == 201

    def together(self, *documents):
        users = [self.town.user("inspector", f"user-{n}") for n in range(len(documents))]
        shared = intake._shared_store(self.town.campaign.pk)
        answers = []
        with self.closed() as pool:
            for user, document in zip(users, documents, strict=True):
                answers.append(pool.submit(self.send, user, document))
                wait_for(lambda: len(shared._waiting) == len(answers), "the post to queue")
        return [answer.result() for answer in answers]


@pytest.fixture
def door(transactional_db, town, monkeypatch):
    return Door(town, monkeypatch)


def test_posts_that_arrive_together_share_a_transaction_and_keep_their_senders(door, town):
    documents = [inspection(tag) for tag in ("green", "yellow", "red")]
    assert door.together(*documents) == [201, 201, 201]
    assert door.transactions == [1, 3]
    run_jobs()
    for n, (document, tag) in enumerate(zip(documents, ("green", "yellow", "red"), strict=True)):
        building = town.building(document)
        received = AuditEntry.objects.get(building=building, action="inspection.received")
        sender = building.inspections.get().inspector
        assert (building.tag, sender.username, received.actor) == (tag, f"user-{n}", sender)


def test_copies_and_reused_ids_are_answered_as_if_sent_in_turn(door):
    document = inspection()
    other = inspection("red") | {"id": document["id"]}
    assert door.together(document, document, other) == [201, 200, 409]
    assert Inspection.objects.get(uuid=document["id"]).document == document


def test_a_second_visit_fills_the_blanks_of_the_first_and_overwrites_nothing(door, town):
    building = str(uuid4())
    first = inspection() | {"building": {"id": building, "name": "Mill"}}
    second = inspection() | {"building": {"id": building, "name": "Barn", "address": "Quay 1"}}
    assert door.together(first, second) == [201, 201]
    assert (town.building(first).name, town.building(first).address) == ("Mill", "Quay 1")


def test_one_that_cannot_be_stored_fails_alone(door):
    door.poisoned = inspection()
    assert door.together(door.poisoned, inspection(), inspection()) == [500, 201, 201]
    assert Inspection.objects.count() == 3


def test_a_stalled_transaction_holds_nobody_else_for_long(door, town, monkeypatch):
    monkeypatch.setattr(sharing, "PATIENCE_S", 0.01)
    with door.closed() as pool:
        assert pool.submit(door.send, town.user("inspector"), inspection()).result(60) == 201
    assert Inspection.objects.count() == 2


def test_campaigns_share_nothing(door):
    other, document = Town("other"), inspection()
    with door.closed() as pool:
        sent = pool.submit(door.send, other.user("inspector"), document, other.campaign)
        assert sent.result(30) == 201
    assert other.building(document).inspections.get().campaign == other.campaign
