"""Nothing slow is computed while a transaction, and so SQLite's one write lock, is held."""

import pytest
from django.contrib.auth.models import User
from django.db import connection

import scoring
from inspections.aftershocks.services import check_runs, checks
from inspections.buildings.retirement import retire
from inspections.core.services.withdrawal import withdraw
from inspections.jobs import runner
from inspections.lib.computing import atomic_computing_outside, computed
from inspections.models import base
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.people.services import accounts, members
from tests.inspections.aftershocks.samples import GENTLE, HARSH, damaged
from tests.support.documents import inspection
from tests.support.town import PASSWORD, run_jobs


def depth():
    return len(connection.atomic_blocks)


@pytest.fixture
def slow_calls(town, monkeypatch):
    """For each, whether it was made in a transaction other than the test's own."""
    calls, outside = [], depth()

    def watch(owner, name):
        real = getattr(owner, name)

        def watched(*arguments, **options):
            calls.append((name, depth() > outside))
            return real(*arguments, **options)

        monkeypatch.setattr(owner, name, watched)

    for owner, name in (
        *((scoring, "assess"), (scoring, "sensitivity")),
        *((base, "_pack"), (members, "make_password")),
    ):
        watch(owner, name)
    yield calls
    assert calls
    assert not [name for name, inside in calls if inside and name != "_pack"]


def test_what_is_needed_is_computed_once_between_runs(db):
    outside, depths = depth(), []

    @atomic_computing_outside
    def work():
        User.objects.create(username="once")
        [first] = computed({"a": lambda: depths.append(depth()) or 1})
        return computed({"a": lambda: 0, first: lambda: depths.append(depth()) or 2})

    assert (work(), depths, User.objects.count()) == ([1, 2], [outside] * 2, 1)


def test_a_fault_is_raised_where_its_value_was_asked_for(db):
    @atomic_computing_outside
    def work():
        try:
            return computed({"a": lambda: 1 / 0})
        except ZeroDivisionError:
            return "handled"

    assert work() == "handled"


def test_a_result_is_packed_before_it_is_stored(town, slow_calls):
    town.inspect("red")
    assert {call for call in slow_calls if call[0] == "_pack"} == {("_pack", False)}


def test_checks_asked_run_overtaken_failed_and_retried(town, slow_calls, monkeypatch):
    town.send(document := damaged())
    asking = {"inspection": Inspection.objects.get(), "actor": town.user("inspector")}
    first = checks.ask_for_check(**asking, request=HARSH)
    second = checks.ask_for_check(**asking, request=GENTLE)
    Job.objects.filter(payload__check=second.pk).update(attempts=runner.MAX_ATTEMPTS)
    Job.objects.filter(payload__check=first.pk).delete()
    run_jobs()
    second.refresh_from_db()
    assert second.status == "failed"
    checks.retry_check(**asking)
    check_runs.give_up(second.pk)
    checks.retry_failed_checks(campaign=town.campaign, actor=asking["actor"])
    run_jobs()
    before = town.building(document).tag
    check_runs.run_checks([first.pk])
    assert [check.status for check in asking["inspection"].checks.all()] == ["done"] * 2
    assert town.building(document).tag != before


def test_retiring_scores_what_was_withdrawn_unscored(town, slow_calls):
    town.send(document := inspection("red"), scored=False)
    why = {"actor": town.user("reviewer"), "reason": "No such building."}
    withdraw(inspection=Inspection.objects.get(), **why)
    Job.objects.all().delete()
    retire(building=town.building(document), **why)
    assert ("assess", False) in slow_calls
    assert town.building(document).retired_at


def test_a_new_password_is_hashed_outside(town, slow_calls):
    user = town.user("inspector")
    accounts.change_password(user=user, password=f"{PASSWORD}-2", keep_session=None)
    assert User.objects.get(pk=user.pk).check_password(f"{PASSWORD}-2")
