from datetime import timedelta

import pytest
from django.utils import timezone

import scoring
from inspections.jobs import runner
from inspections.jobs.queue import retry
from inspections.models.jobs import Job
from tests.support.documents import inspection
from tests.support.town import run_jobs


def run_until_given_up():
    for _ in range(runner.MAX_ATTEMPTS + 1):
        Job.objects.update(due_at=timezone.now())
        run_jobs()


@pytest.fixture
def fails_on_timber(monkeypatch):
    assess = scoring.assess

    def faulty(survey, **options):
        if survey.structure == "timber":
            raise ZeroDivisionError("a fault in the scoring")
        return assess(survey, **options)

    monkeypatch.setattr(scoring, "assess", faulty)


def test_a_job_that_always_fails_ends_failed_and_can_be_retried(town, fails_on_timber, monkeypatch):
    building = town.inspect("green")
    bad = inspection("red", building=building.uuid, survey={"structure": "timber"})
    others = [inspection("yellow"), inspection("yellow")]
    town.send(others[0], bad, others[1], scored=False)

    run_until_given_up()

    assert [town.building(other).tag for other in others] == ["yellow", "yellow"]
    assert town.api().get(f"{town.api_url}inspections/{bad['id']}/").json()["status"] == "failed"
    summary = town.api().get(f"{town.api_url}summary/").json()
    assert (summary["pending"], summary["failed"]) == (0, 1)
    assert town.building(bad).review_reason == "scoring_failed"
    assert "a fault in the scoring" in Job.objects.get().error

    monkeypatch.undo()
    assert retry(Job.objects.all()) == 1
    run_jobs()
    assert (town.building(bad).tag, Job.objects.count()) == ("red", 0)


def test_a_dead_workers_job_is_taken_up_when_its_lease_ends(town):
    sent = inspection("red")
    town.send(sent, scored=False)
    Job.objects.update(status="running", attempts=1, due_at=timezone.now() + timedelta(hours=1))
    run_jobs()
    assert town.building(sent).tag == ""
    Job.objects.update(due_at=timezone.now())
    run_jobs()
    assert town.building(sent).tag == "red"


def test_a_job_that_keeps_killing_its_worker_is_given_up(town):
    town.send(inspection(), scored=False)
    Job.objects.update(status="running", attempts=runner.MAX_ATTEMPTS)
    run_jobs()
    assert Job.objects.get().status == "failed"


def test_a_kind_from_a_later_release_is_left_alone(town):
    Job.objects.create(campaign=town.campaign, kind="unknown", queue="tags")
    assert town.inspect("red").tag == "red"
    assert (Job.objects.get().status, Job.objects.get().attempts) == ("queued", 0)
