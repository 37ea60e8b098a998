"""A laptop's clock is set, forwards or back, while work is under way."""

import time
from datetime import timedelta

import pytest
from django.utils import timezone

from inspections.buildings.services import set_stage
from inspections.core.services.decisions import record_earlier_posting, record_posting
from inspections.core.services.withdrawal import withdraw
from inspections.jobs import clock, heartbeat, runner
from inspections.jobs.queue import LEASE, due_in, due_jobs
from inspections.lib.errors import Forbidden
from inspections.models.audit import AuditEntry
from inspections.models.jobs import Job
from inspections.people.services.invitations import invite, join
from inspections.people.services.members import remove_member
from tests.support.documents import inspection
from tests.support.town import run_jobs

HOUR = timedelta(hours=1)


class Clock:
    """Stands in for the `datetime` of Django's `now`, and for the `time` of the clock's watch."""

    def __init__(self, real):
        self.real, self.error, self.passed = real, timedelta(), timedelta()

    def now(self, tz):
        return self.real.now(tz=tz) + self.error + self.passed

    def time(self):
        return time.time() + (self.error + self.passed).total_seconds()

    def monotonic(self):
        return time.monotonic() + self.passed.total_seconds()

    def __getattr__(self, name):
        return getattr(self.real, name)


@pytest.fixture
def laptop(monkeypatch):
    laptop = Clock(timezone.datetime)
    monkeypatch.setattr(timezone, "datetime", laptop)
    monkeypatch.setattr(clock, "time", laptop)
    monkeypatch.setattr(clock, "watch", clock.ClockWatch())
    return laptop


@pytest.mark.parametrize("jump", [-HOUR, -LEASE / 2, HOUR])
def test_a_waiting_job_runs_at_once(town, laptop, jump):
    town.send(sent := inspection("red"), scored=False)
    laptop.error = jump
    run_jobs()
    assert town.building(sent).tag == "red"


def test_a_retry_waits_its_time_but_not_for_the_clock(town, laptop):
    town.send(inspection(), scored=False)
    Job.objects.update(attempts=1, **due_in(timedelta(minutes=1)))
    assert not due_jobs("tags").exists()
    laptop.error = -HOUR
    assert due_jobs("tags").exists()


@pytest.mark.parametrize("jump", [-HOUR, HOUR])
@pytest.mark.parametrize("alive", [True, False], ids=["live worker", "dead worker"])
def test_a_lease_is_kept_by_the_living_and_lost_by_the_dead(town, laptop, jump, alive):
    town.send(inspection(), scored=False)
    jobs, _more = runner._claim("tags")
    laptop.error = jump
    for _ in range(5):
        assert not due_jobs("tags").exists() or laptop.passed >= LEASE
        laptop.passed += LEASE / 4
        if alive:
            runner._held(jobs).update(**due_in(LEASE))
    assert due_jobs("tags").exists() != alive


def test_a_dead_sweeper_does_not_live_until_the_clock_catches_up(db, laptop):
    heartbeat.beat([heartbeat.SWEEPER])
    laptop.error = -HOUR
    assert not heartbeat.alive()
    heartbeat.beat(["tags"])
    assert heartbeat.alive() == {"tags": 1}


@pytest.mark.parametrize("from_a_tablet", [False, True])
def test_the_last_posting_is_on_the_door(town, laptop, from_a_tablet):
    building = town.inspect("red")
    laptop.error = HOUR
    record_posting(building=building, user=town.user("reviewer"), tag="yellow")
    laptop.error = timedelta()
    again = {"building": building, "user": town.user("inspector"), "tag": "red"}
    if from_a_tablet:
        record_earlier_posting(**again, posted_at=timezone.now() - timedelta(minutes=1))
    else:
        record_posting(**again)
    building.refresh_from_db()
    assert building.posted_tag == "red"


def test_a_posting_follows_a_placard_that_a_fast_clock_dated(town, laptop):
    laptop.error = HOUR
    building = town.inspect("red", posted_tag="red", inspected_at=timezone.now().isoformat())
    laptop.error = timedelta()
    record_posting(building=building, user=town.user("reviewer"), tag="green")
    building.refresh_from_db()
    assert (building.posted_tag, building.needs_posting) == ("green", True)


def test_a_door_that_a_fast_clock_leaves_unknown_needs_a_visit(town, laptop):
    building, reviewer = town.inspect("red"), town.user("reviewer")
    laptop.error = HOUR
    record_posting(building=building, user=reviewer, tag="red")
    laptop.error = timedelta()
    visit = {"posted_tag": "green", "inspected_at": timezone.now().isoformat()}
    assert town.inspect("green", building=building.uuid, **visit).needs_posting
    record_posting(building=building, user=reviewer, tag="red")
    building.refresh_from_db()
    assert (building.posted_tag, building.needs_posting) == ("red", False)


def test_a_buildings_history_keeps_its_order_and_no_other_is_redated(town, laptop, rule):
    building, reviewer, moments = town.inspect("yellow"), town.user("reviewer"), []

    def then(moment):
        moments.append(moment)
        laptop.error -= HOUR

    then(building.inspections.get().results.get().created_at)
    rule(building, tag="red")
    then(building.decisions.get().created_at)
    then(record_posting(building=building, user=reviewer, tag="red").created_at)
    set_stage(building=building, user=reviewer, stage="demolished")
    then(AuditEntry.objects.get(action="building.staged").created_at)
    town.send(inspection("red", building=building.uuid), scored=False)
    second = building.inspections.order_by("pk").last()
    then(second.received_at)
    run_jobs()
    then(second.results.get().created_at)
    then(withdraw(inspection=second, actor=reviewer, reason="Wrong door.")[0].created_at)

    assert moments == sorted(set(moments))
    assert town.inspect().inspections.get().received_at <= timezone.now()


def test_a_removal_comes_after_old_invitations_and_before_new_ones(town, laptop):
    coordinator, user = town.user("coordinator"), town.user("inspector")
    asked = {"campaign": town.campaign, "actor": coordinator, "role": "inspector"}
    old, _secret = invite(**asked, places=5, days=7)
    laptop.error = -HOUR
    remove_member(membership=user.memberships.get(), actor=coordinator)
    with pytest.raises(Forbidden):
        join(invitation=old, user=user)
    assert join(invitation=invite(**asked, places=5, days=7)[0], user=user).role == "inspector"
