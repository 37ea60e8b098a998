"""The status page and its API."""

import shutil
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

import scoring
from config import restarts
from config.celery import QUEUES
from inspections.campaigns.services import policy_preview
from inspections.campaigns.services.policies import propose_policy
from inspections.imports.services import uploads
from inspections.jobs import heartbeat, runner
from inspections.models.audit import AuditEntry
from inspections.models.heartbeats import Heartbeat
from inspections.models.jobs import Job
from tests.support.documents import inspection
from tests.support.town import Town, run_jobs

FAULT = "a fault <b>in the code</b>"


@pytest.fixture(autouse=True)
def disk(monkeypatch):
    usage = shutil.disk_usage("/")._replace(total=2**40, free=2**39)
    monkeypatch.setattr(shutil, "disk_usage", lambda _path: usage)
    return usage


@pytest.fixture
def given_up(monkeypatch):
    """Runs the waiting jobs to their end while a function is broken, then mends it."""

    def broken(*_arguments, **_options):
        raise ZeroDivisionError(FAULT)

    def run(module=scoring, name="assess"):
        with monkeypatch.context() as patch:
            patch.setattr(runner, "FIRST_RETRY", timedelta(0))
            patch.setattr(module, name, broken)
            run_jobs()

    return run


def status(town):
    return town.api("coordinator").get(f"{town.api_url}status/").json()


def failed(town):
    return town.api("coordinator").get(f"{town.api_url}status/failed-jobs/").json()["results"]


def page(town):
    return town.client().get(f"{town.url}status/").text


def retry_by_api(town, job=None):
    body = {"job": job} if job else {}
    return town.api("coordinator").post(f"{town.api_url}status/retries/", body)


def retry_by_page(town, job=None):
    return town.client().post(f"{town.url}status/", {"job": job or "all"})


def test_it_says_when_all_is_well_and_when_the_workers_fall_silent(town):
    heartbeat.beat([*QUEUES, heartbeat.SWEEPER])
    found = status(town)
    assert (found["problems"], found["oldest_unscored"], found["broker"]) == ([], None, "not_used")
    assert [(q["name"], q["workers"]) for q in found["queues"]] == [(name, 1) for name in QUEUES]
    assert "Everything is running" in page(town)

    Heartbeat.objects.update(seen_at=timezone.now() - heartbeat.SILENT_FOR)
    assert status(town)["problems"] == ["no_worker", "no_sweeper"]
    assert "A queue has no worker" in page(town)


def test_queue_depth_and_the_oldest_unscored_inspection(town, monkeypatch):
    town.inspect()
    sent = [inspection() for _ in range(3)]
    for document in sent:
        town.send(document, scored=False)
    now = timezone.now() + timedelta(minutes=10)
    monkeypatch.setattr(timezone, "now", lambda: now)
    for document, lease in ((sent[0], timedelta(hours=1)), (sent[1], timedelta(0))):
        Job.objects.filter(inspection__uuid=document["id"]).update(
            status="running", due_at=now + lease
        )

    found = status(town)
    tags = {"name": "tags", "workers": 0, "waiting": 2, "running": 1, "failed": 0}
    assert found["queues"][0] == tags
    assert found["oldest_unscored"]["id"] == sent[0]["id"]
    assert 600 <= found["oldest_unscored"]["waited_s"] < 3600
    assert "late_scoring" in found["problems"]
    assert f"/inspections/{sent[0]['id']}/" in page(town)


def test_a_stopped_redis_and_a_full_disk_are_named(town, settings, redis, disk, monkeypatch):
    heartbeat.beat([*QUEUES, heartbeat.SWEEPER])
    settings.REDIS_URL = redis.url
    assert status(town)["broker"] == "up"
    redis.stop()
    monkeypatch.setattr(shutil, "disk_usage", lambda _path: disk._replace(free=2**20))
    assert {"no_broker", "low_disk"} <= set(status(town)["problems"])
    assert "Redis does not answer" in page(town)


@pytest.mark.parametrize("retry", [retry_by_api, retry_by_page])
def test_work_that_always_fails_is_shown_and_can_be_retried(town, given_up, retry):
    first, *others = sent = [inspection("red") for _ in range(3)]
    town.send(*sent, scored=False)
    given_up()

    found, jobs = status(town), failed(town)
    assert "failed_jobs" in found["problems"]
    assert (found["queues"][0]["failed"], found["oldest_unscored"]) == (3, None)
    assert [job["inspection"] for job in jobs] == [document["id"] for document in sent]
    assert jobs[0]["error"] == f"ZeroDivisionError: {FAULT}"
    assert page(town).count("a fault &lt;b&gt;in the code") == 3

    retry(town)
    given_up()
    assert len(failed(town)) == 3

    retry(town, jobs[0]["id"])
    run_jobs()
    assert (town.building(first).tag, len(failed(town))) == ("red", 2)
    retry(town)
    run_jobs()
    assert [town.building(other).tag for other in others] == ["red", "red"]
    assert "Failed work" not in page(town)
    trail = AuditEntry.objects.filter(action="jobs.retried").order_by("pk")
    assert [entry.after["count"] for entry in trail] == [3, 1, 2]


@pytest.mark.parametrize("changed_since", [False, True])
def test_a_retried_import_runs_unless_it_was_changed_since(town, given_up, changed_since):
    actor = town.user("coordinator")
    file = SimpleUploadedFile("register.csv", b"address\n1 Mill Lane\n")
    source = uploads.upload(campaign=town.campaign, actor=actor, kind="buildings", file=file)
    uploads.start(source=source, actor=actor)
    given_up(uploads, "run")
    assert [(job["kind"], job["inspection"]) for job in failed(town)] == [("import", None)]
    if changed_since:
        uploads.set_options(source=source, options={})

    assert retry_by_api(town).json() == {"retried": 1}
    run_jobs()
    source.refresh_from_db()
    outcome = (source.status, town.campaign.buildings.count())
    assert outcome == (("draft", 0) if changed_since else ("done", 1))


def test_a_retried_preview_finishes(town, given_up):
    town.inspect()
    change = propose_policy(
        campaign=town.campaign, actor=None, name="local", thresholds={"margin_red": 0.9}, options={}
    )
    given_up(policy_preview, "preview_next_piece")
    retry_by_page(town, failed(town)[0]["id"])
    run_jobs()
    change.refresh_from_db()
    assert change.status == "ready"


def test_another_campaigns_coordinator_sees_and_retries_none_of_it(town, given_up):
    other = Town("other")
    before = status(other)
    town.send(broken := inspection(), scored=False)
    given_up()
    town.send(waiting := inspection(), scored=False)
    [job] = failed(town)

    assert (status(other), failed(other)) == (before, [])
    shown = page(other)
    assert not any(text in shown for text in (broken["id"], waiting["id"], "ZeroDivisionError"))
    for chosen in (job["id"], None):
        assert retry_by_api(other, chosen).json() == {"retried": 0}
        retry_by_page(other, chosen)
    assert failed(town) == [job]


@pytest.mark.parametrize("job", ["x", "-1", "9" * 30, "1.5"])
def test_a_bad_id_is_refused(town, job):
    assert retry_by_page(town, job).status_code == 400
    assert retry_by_api(town, job).json()["error"]["problems"][0]["path"] == "job"


def test_restarts_are_shown_for_a_week_and_warn_for_an_hour(town, settings, tmp_path, monkeypatch):
    settings.DATA_DIR = tmp_path
    (tmp_path / "restarts.json").write_text("cut sho")
    restarts.note("worker tags", "hung")
    client, now = town.client(), timezone.now()
    for later, warned, shown in ((0, True, True), (2, False, True), (200, False, False)):
        monkeypatch.setattr(timezone, "now", lambda hours=later: now + timedelta(hours=hours))
        page = client.get(f"{town.url}status/").text
        assert ("was restarted" in page, "It had stopped responding." in page) == (warned, shown)
