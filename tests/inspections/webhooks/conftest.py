import pytest

from inspections.webhooks import collecting, sending
from inspections.webhooks.hosts import VARIABLE
from inspections.webhooks.services import add_webhook
from tests.support.receiver import receiving
from tests.support.town import run_jobs


@pytest.fixture
def receiver(monkeypatch):
    with receiving() as running:
        monkeypatch.setenv(VARIABLE, running.host)
        yield running


@pytest.fixture
def add(town):
    def make(url, events=("tag.changed",)):
        actor = town.user("coordinator")
        return add_webhook(campaign=town.campaign, actor=actor, url=url, events=events)

    return make


@pytest.fixture
def webhook(add, receiver):
    return add(receiver.url)


@pytest.fixture
def deliver(monkeypatch):
    """Do what the sweeper and a worker would. Another thread could not see the test's rows."""
    monkeypatch.setattr(sending, "in_background", lambda work, pk: work(pk))

    def run():
        collecting.collect()
        run_jobs()

    return run
