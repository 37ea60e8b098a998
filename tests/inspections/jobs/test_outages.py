"""The job runner when the database, a worker or the broker fails under it."""

import sqlite3
import threading
from datetime import timedelta

import psycopg.errors
import pytest
from django.db import IntegrityError, InterfaceError, OperationalError, connection
from django.utils import timezone
from redis import Redis

from inspections.jobs import heartbeat, kinds, notify, outages, runner, sweeper
from inspections.jobs.queue import due_jobs, enqueue
from inspections.models.heartbeats import Heartbeat
from inspections.models.jobs import Job
from tests.support.documents import inspection
from tests.support.services import wait_for
from tests.support.town import Town


@pytest.fixture
def town(transactional_db, monkeypatch):
    """Outside a transaction, since the runner closes its connection and uses threads."""
    monkeypatch.setattr(outages, "RETRY_S", 0)
    return Town()


@pytest.fixture
def add_jobs(town, monkeypatch):
    def add(run, *, count=1, on_failure=None):
        monkeypatch.setitem(kinds.kinds(), "trial", kinds.Kind(run, "bulk", 0, 10, on_failure))
        enqueue("trial", [Job(campaign=town.campaign, payload=n) for n in range(count)])

    return add


def run_now():
    Job.objects.update(due_at=timezone.now())
    runner.drain("bulk", for_s=0)


def states():
    return list(Job.objects.order_by("pk").values_list("status", "attempts"))


def raising(error):
    def run(_jobs):
        raise error

    return run


def caused_by(cause):
    error = OperationalError(str(cause))
    error.__cause__ = cause
    return error


def sqlite_error(*statements):
    database = sqlite3.connect(":memory:")
    with pytest.raises(sqlite3.OperationalError) as raised:
        database.executescript(";".join(statements))
    database.close()
    return caused_by(raised.value)


def disk_full():
    fill = "INSERT INTO t VALUES (zeroblob(99999))"
    return sqlite_error("CREATE TABLE t (x)", "PRAGMA max_page_count = 2", fill)


def test_an_outage_is_told_from_a_fault_of_the_job():
    errors = psycopg.errors
    for cause in (
        *(errors.AdminShutdown(), errors.CannotConnectNow(), errors.DiskFull()),
        *(errors.DeadlockDetected(), errors.TooManyConnections(), errors.OperationalError()),
    ):
        assert outages.is_outage(caused_by(cause)), type(cause)
    assert outages.is_outage(disk_full())
    assert outages.is_outage(InterfaceError("connection already closed"))
    for fault in (
        *(caused_by(errors.ProgramLimitExceeded()), caused_by(errors.QueryCanceled())),
        *(sqlite_error("SELECT * FROM absent"), IntegrityError(), OSError(), ValueError()),
    ):
        assert not outages.is_outage(fault), fault


def test_an_outage_is_known_behind_the_error_of_its_clean_up():
    error = sqlite_error("ROLLBACK TO lost")
    assert not outages.is_outage(error)
    error.__context__ = disk_full()
    assert outages.is_outage(error)


def test_outages_use_up_no_attempts(add_jobs):
    add_jobs(raising(disk_full()), count=2)
    for _ in range(runner.MAX_ATTEMPTS + 1):
        with pytest.raises(OperationalError):
            run_now()
        assert states() == [("queued", 0)] * 2


def test_a_job_is_handed_back_once_the_database_returns(add_jobs):
    refusals = []

    def away(execute, *statement):
        if refusals:
            raise refusals.pop()
        return execute(*statement)

    def run(_jobs):
        refusals.extend([disk_full()] * 3)

    add_jobs(run)
    with connection.execute_wrapper(away), pytest.raises(OperationalError):
        run_now()
    assert (states(), refusals) == ([("queued", 0)], [])


def test_a_job_that_always_fails_waits_longer_each_time_and_is_given_up_once(add_jobs):
    told = []
    add_jobs(raising(ValueError("bad \0 \ud800 text")), on_failure=told.append)
    for attempt, wait_s in enumerate((1, 2, 4, 8), 1):
        began = timezone.now()
        run_now()
        assert states() == [("queued", attempt)]
        assert Job.objects.get().due_at >= began + timedelta(seconds=wait_s)
    run_now()
    run_now()
    assert (states(), len(told)) == ([("failed", 5)], 1)
    assert Job.objects.get().error == "ValueError: bad  ? text"


def test_a_job_is_not_failed_until_its_failure_can_be_passed_on(add_jobs):
    faults = [KeyError("a fault of the handler's own"), disk_full()]

    def on_failure(_job):
        raise faults.pop()

    add_jobs(raising(ValueError()), on_failure=on_failure)
    Job.objects.update(attempts=runner.MAX_ATTEMPTS - 1)
    with pytest.raises(OperationalError):
        run_now()
    assert Job.objects.get().status == "running"
    run_now()
    assert (Job.objects.get().status, faults) == ("failed", [])


def test_a_long_job_keeps_its_lease(add_jobs, monkeypatch):
    monkeypatch.setattr(runner, "LEASE", timedelta(seconds=0.4))
    leases = set()

    def run(_jobs):
        wait_for(lambda: leases.add(Job.objects.get().due_at) or len(leases) > 2, "two renewals")

    add_jobs(run)
    run_now()
    assert (states(), len(leases)) == ([], 3)


@pytest.mark.parametrize("error", [ValueError(), disk_full()], ids=["fault", "outage"])
def test_a_worker_whose_lease_ran_out_leaves_the_job_to_its_new_holder(add_jobs, error):
    def run(_jobs):
        assert not due_jobs("bulk").exists()
        Job.objects.update(due_at=timezone.now())
        assert runner._claim("bulk")
        raise error

    add_jobs(run)
    with sweeper.logging_faults():
        run_now()
    assert states() == [("running", 2)]


def test_a_dead_workers_batch_is_run_one_by_one(add_jobs):
    batches = []
    add_jobs(lambda jobs: batches.append([job.payload for job in jobs]), count=4)
    Job.objects.filter(pk__in=Job.objects.order_by("pk")[:2]).update(status="running", attempts=1)
    runner.drain("bulk")
    assert batches == [[0], [1], [2, 3]]


def test_the_sweeper_rings_again_and_scores_what_no_worker_takes(town, settings, redis):
    sent = inspection("red")
    town.send(sent, scored=False)
    settings.REDIS_URL = redis.url
    for _ in range(notify.MOST_UNANSWERED + 5):
        Job.objects.update(due_at=timezone.now())
        sweeper.notify_for_due_jobs()
    with Redis.from_url(redis.url) as broker:
        assert (broker.llen("tags"), town.building(sent).tag) == (notify.MOST_UNANSWERED, "")

    Job.objects.update(due_at=timezone.now() - 2 * sweeper.LONGEST_TAG_WAIT)
    sweeper.notify_for_due_jobs()
    assert town.building(sent).tag == "red"


def test_a_standby_sweeps_only_while_no_sweeper_is_heard(town, monkeypatch):
    done, stop = [], threading.Event()
    stop.set()

    def broken():
        raise ValueError

    monkeypatch.setattr(sweeper, "periodic_tasks", lambda: {broken: 0, lambda: done.append(1): 0})
    heartbeat.beat([heartbeat.SWEEPER])
    sweeper.sweep_until(stop, standing_by=True)
    assert not done
    Heartbeat.objects.update(seen_at=timezone.now() - 2 * heartbeat.SILENT_FOR)
    sweeper.sweep_until(stop, standing_by=True)
    assert done == [1]
