"""A record that arrives after its visit was withdrawn or moved goes the same way."""

from uuid import uuid4

import pytest

from tests.inspections.core.test_taking_back import LATER, House
from tests.support.documents import inspection


@pytest.fixture
def house(town, rule):
    return House(town, rule)


@pytest.fixture
def right(town, rule):
    return House(town, rule)


def test_a_late_green_never_shows_on_the_wrong_building(house):
    first = house.inspect("green")
    house.withdraw(first)
    house.inspect("green", corrects=house.inspect("green", corrects=first))
    assert (house.state, house.building.inspection_count) == (("", ""), 0)
    assert house.building.audit.filter(action="tag.changed").count() == 2


def test_a_late_red_moves_too_and_waits_for_a_reviewer_where_it_was(house, right):
    first = house.inspect("green")
    house.withdraw(first, "reviewer", move_to={"id": right.id})
    late = house.inspect("red", corrects=first)
    assert late.copies.get().supersedes == first.copies.get().uuid
    assert (house.state, right.state) == (("red", "taken_back"), ("red", ""))
    assert (house.withdraw(late, "reviewer"), right.state) == (("", ""), ("red", ""))


@pytest.mark.parametrize("date", ["2026-03-01T09:00:00Z", "2090-01-01T00:00:00Z"])
def test_it_follows_a_visit_that_was_restored_and_then_moved(house, right, date):
    first = house.inspect("green", inspected_at=date)
    house.withdraw(first)
    house.withdraw(first, move_to=house.building)
    house.withdraw(first, move_to={"id": right.id})
    house.inspect("green", corrects=first, inspected_at=date)
    assert (house.state, right.state) == (("", ""), ("green", ""))
    assert right.building.inspection_count == 2
    assert right.withdraw(first.copies.get().copies.get()) == ("", "")


def test_the_first_record_may_be_the_late_one(town, house):
    first = inspection("green", building=house.id)
    town.send(first | {"id": str(uuid4()), "supersedes": first["id"]})
    house.withdraw(house.building.inspections.get())
    town.send(first)
    assert house.state == ("", "")


def test_a_later_visit_counts_and_so_does_the_correction_of_one_bad_record(house, right):
    house.withdraw(first := house.inspect("green"))
    house.inspect("green", corrects=first, **LATER)
    right.withdraw(bad := right.inspect("green"), only_this_record=True)
    right.inspect("green", corrects=bad)
    assert house.state == right.state == ("green", "")
