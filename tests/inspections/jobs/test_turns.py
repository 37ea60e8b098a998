"""No campaign, sender or survey holds up another's tag. Waits are counted in turns, not seconds."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from inspections.core.services.intake import receive
from inspections.jobs import costs, kinds, notify, runner, sweeper, turns
from inspections.jobs.queue import enqueue
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from tests.support.documents import inspection, reinforced
from tests.support.town import Town, run_jobs


@pytest.fixture
def batches(town, monkeypatch):
    """The payloads of each batch that has run. A job takes as long as it is said to cost."""
    ran, clock_s = [], [0.0]

    def run(jobs):
        ran.append([job.payload for job in jobs])
        clock_s[0] += sum(job.cost_ms for job in jobs) / 1000

    class Time:
        monotonic = staticmethod(lambda: clock_s[0])
        sleep = staticmethod(lambda seconds: seconds and ran.append("slept"))

    monkeypatch.setattr(runner, "time", Time)
    monkeypatch.setitem(kinds.kinds(), "trial", kinds.Kind(run, "tags", batch_size=20))
    runner._turns.clear()
    return ran


def add(town, name, count=1, *, sender=None, cost_ms=2):
    job = {"campaign": town.campaign, "payload": name, "sender_id": sender, "cost_ms": cost_ms}
    enqueue("trial", [Job(**job) for _ in range(count)])


def take_turns(count=1):
    for _ in range(count):
        runner.drain("tags", for_s=0)


def test_large_surveys_wait_apart_even_from_their_senders_next_tag(town):
    large, red = [reinforced(80, "yellow") for _ in range(3)], inspection("red")
    town.send(*large, red, scored=False)
    runner.drain("tags")
    assert [town.building(each).tag for each in (*large, red)] == ["", "", "", "red"]
    assert town.api().get(f"{town.api_url}summary/").json()["pending"] == 3
    run_jobs()
    assert [town.building(each).tag for each in large] == ["yellow"] * 3


def test_a_stored_survey_costs_what_it_did_on_arrival(town):
    town.send(reinforced(80), inspection(), scored=False)
    on_arrival = list(Job.objects.order_by("pk").values_list("queue", "cost_ms"))
    assert on_arrival == [("aftershock", 59), ("tags", 1)]
    Job.objects.all().delete()
    stored = Inspection.objects.order_by("pk")
    enqueue("score", [Job(campaign=town.campaign, inspection=each) for each in stored])
    assert list(Job.objects.order_by("pk").values_list("queue", "cost_ms")) == on_arrival


def test_the_sweeper_scores_a_large_survey_while_the_broker_is_away(town, monkeypatch):
    monkeypatch.setattr(notify, "notify_workers_now", lambda queue: False)
    town.send(large := reinforced(80, "red"), scored=False)
    sweeper.notify_for_due_jobs()
    assert town.building(large).tag == "red"


def test_a_senders_backlog_delays_no_colleague(town):
    town.send(*(inspection() for _ in range(210)), scored=False)
    red = inspection("red")
    receive(campaign=town.campaign, inspector=town.user("inspector", "other"), documents=[red])
    take_turns()
    assert town.building(red).tag == "red"


def test_a_campaign_that_was_idle_goes_next(town, batches):
    for sender in range(1, 40):
        add(town, "busy", 3, sender=sender)
    take_turns(2)
    add(Town("other"), "red")
    take_turns()
    assert batches[-1] == ["red"]


def test_campaigns_share_time_and_not_turns(town, batches):
    add(town, "slow", 5, cost_ms=400)
    add(Town("other"), "quick", 300)
    take_turns(12)
    assert [batch[0] for batch in batches].count("slow") in (1, 2)


@pytest.mark.parametrize("own", [True, False], ids=["own", "another's"])
def test_an_ordinary_survey_passes_500_that_are_nearly_large(town, batches, own):
    add(town, "slow", 500, sender=1, cost_ms=costs.LARGE_MS)
    take_turns(2)
    add(town, "red", sender=1 if own else 2)
    take_turns()
    assert "red" in batches[-1]
    assert max(map(len, batches)) <= turns.BATCH_MS / costs.LARGE_MS


def test_a_newcomer_passes_more_senders_than_a_batch_holds(town, batches):
    for sender in range(1, 31):
        add(town, "backlog", 5, sender=sender)
    take_turns(3)
    add(town, "red", sender=99)
    take_turns()
    assert "red" in batches[-1]


def test_a_slow_sender_is_not_starved_by_a_quick_one(town, batches):
    add(town, "quick", 200, sender=1)
    add(town, "slow", sender=2, cost_ms=costs.LARGE_MS)
    take_turns(2)
    assert "slow" in batches[1]


def test_a_senders_failing_jobs_delay_no_colleague(town, batches):
    add(town, "failed once", 100, sender=1)
    Job.objects.update(attempts=1)
    add(town, "red", sender=2)
    take_turns(2)
    assert ["red"] in batches


def test_a_worker_pauses_only_when_nothing_waits(town, batches):
    add(town, "first")
    add(Town("other"), "second")
    runner.drain("tags", gather_s=1)
    assert batches == [["first"], ["second"], "slept"]


def test_sensitivity_gives_way_to_tags_but_not_for_ever(town):
    town.send(inspection(), scored=False)
    runner.drain("tags")
    town.send(inspection(), scored=False)
    runner.drain("bulk")
    sensitivity = Job.objects.filter(kind="sensitivity")
    assert sensitivity.update(created_at=timezone.now() - runner.GIVING_WAY_FOR) == 1
    runner.drain("bulk")
    assert not sensitivity.exists()


def test_a_posted_red_stands_on_arrival_for_four_more_queries(town):
    def queries(document):
        with CaptureQueriesContext(connection) as captured:
            town.send(document, scored=False)
        return len(captured)

    queries(inspection())
    red = inspection("red", posted_tag="red")
    assert queries(red) - queries(inspection()) == 4
    assert town.building(red).tag == "red"
