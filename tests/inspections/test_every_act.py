"""Acts in any order, against a model of the rules. benchmarks/every_act.py runs it for longer."""

import os

import pytest
from hypothesis import Phase, seed, settings
from hypothesis.stateful import run_state_machine_as_test

from inspections.core import abridging
from inspections.core.services import standing
from tests.support.every_act import acts, imports
from tests.support.every_act.machine import EveryAct

RUNS = int(os.environ.get("QUAKETAG_TEST_RUNS", "4"))
STEPS = int(os.environ.get("QUAKETAG_TEST_STEPS", "12"))
SEED = int(os.environ.get("QUAKETAG_TEST_SEED", "0"))
SHRINKING = [Phase.shrink] if os.environ.get("QUAKETAG_TEST_SHRINK") == "1" else []


@pytest.fixture(autouse=True)
def _installation(transactional_db, settings, tmp_path, monkeypatch):
    # So that these short histories are abridged too.
    monkeypatch.setattr(standing, "LONG", 4)
    monkeypatch.setattr(abridging, "RECENT", 1)
    settings.MEDIA_ROOT = tmp_path / "files"


def test_no_sequence_of_acts_and_undos_breaks_a_rule():
    chosen = settings(
        max_examples=RUNS,
        stateful_step_count=STEPS,
        phases=[Phase.generate, *SHRINKING],
        report_multiple_bugs=False,
    )
    run_state_machine_as_test(seed(SEED)(lambda: EveryAct()), settings=chosen)


def test_each_act_is_undone_then_done_and_all_of_it_is_restored():
    """So that no act, and no backup, depends on the seed for its turn."""
    machine = EveryAct()
    tour = [
        acts.Inspect(0, "red", posted_tag="red"),
        acts.Inspect(1, "green"),
        acts.Inspect(0, "green", corrects=0),
        acts.Stage(0, "repaired"),
        acts.Decide(0, "accept"),
        acts.Post(0, "yellow"),
        acts.MarkAftershock(days_ago=1),
        acts.Assign({0, 2}, team=0),
        imports.Register(1, storeys=2),
        imports.Districts("West", reach=2),
        imports.Forms([(1, "green"), (2, "yellow")]),
        acts.Merge(1, 0),
        acts.Retire(2, "inspector"),
    ]
    for act in tour:
        machine.slip(act, "inspector")
        machine.do(act)
    assert len(machine.undos) == len(tour)
    machine.restore_a_backup()


@pytest.mark.parametrize("tagging", [acts.Post(0, "red"), acts.Decide(0, "override", "red")])
def test_an_undo_does_not_make_due_a_tag_first_given_after_the_aftershock(tagging):
    machine = EveryAct()
    machine.do(acts.MarkAftershock(days_ago=1))
    machine.do(tagging)
    machine.slip(acts.Inspect(0, "green"), "inspector")
    assert machine.world.building(0).reinspection_due_since is None


def test_a_tag_that_returns_is_due_for_an_aftershock_marked_meanwhile():
    machine = EveryAct()
    machine.do(acts.Inspect(0, "green"))
    machine.do(acts.Decide(0, "remove"))
    machine.do(acts.MarkAftershock(days_ago=1))
    machine.do(acts.Decide(0, "accept"))
    assert machine.world.building(0).reinspection_due_since


def test_a_shared_form_outlives_one_import_and_moves_with_its_correction():
    machine = EveryAct()
    machine.do(imports.Forms([(0, "green"), (1, "green")]))
    machine.do(imports.Forms([(0, "green")]))
    machine.take_back(1, "inspector")
    assert [machine.world.building(record).tag for record in (0, 1)] == ["green", ""]
    machine.do(acts.Inspect(0, "green", corrects=0))
    machine.do(acts.Move(0, 2, "inspector"))
    assert [machine.world.building(record).inspection_count for record in (0, 2)] == [0, 2]
