"""The tag ignores what was taken back, but that is never a way round review."""

from uuid import uuid4

import pytest

from inspections.aftershocks.services.checks import ask_for_check
from inspections.core.services.decisions import record_posting, undo_decision, undo_posting
from inspections.core.services.withdrawal import withdraw
from inspections.lib.errors import Invalid
from inspections.models.campaigns import PolicyVersion
from inspections.models.inspections import Inspection
from inspections.placards.selectors import placard_of
from inspections.review.services import merge
from tests.inspections.aftershocks.samples import HARSH, MINOR
from tests.support.documents import inspection
from tests.support.town import run_jobs


class House:
    def __init__(self, town, rule):
        self.town, self.rule, self.id = town, rule, str(uuid4())

    @property
    def building(self):
        return self.town.campaign.buildings.get(uuid=self.id)

    @property
    def state(self):
        return self.building.tag, self.building.review_reason

    def inspect(self, tag, *, corrects=None, scored=True, **fields):
        supersedes = corrects and str(corrects.uuid)
        document = inspection(tag, building=self.id, supersedes=supersedes, **fields)
        self.town.send(document, scored=scored)
        return Inspection.objects.get(uuid=document["id"])

    def withdraw(self, visit, role="inspector", **options):
        withdraw(inspection=visit, actor=self.town.user(role), reason="Wrong door.", **options)
        run_jobs()
        return self.state

    def decide(self, kind="override", **ruling):
        return self.rule(self.building, kind, **ruling).decisions.latest("pk")

    def accept(self, visit):
        return self.decide("accept", inspection_id=visit.uuid)

    def undecide(self, decision):
        undo_decision(decision=decision, actor=self.town.user("reviewer"), reason="Misread.")
        return self.state

    def post(self, tag):
        return record_posting(building=self.building, user=self.town.user("inspector"), tag=tag)

    def unpost(self, posting, role="inspector", **options):
        undo_posting(posting=posting, actor=self.town.user(role), reason="Slip.", **options)
        return self.state


@pytest.fixture
def house(town, rule):
    return House(town, rule)


def test_a_green_goes_at_once_and_its_placard_is_still_on_the_door(house):
    assert house.withdraw(house.inspect("green", posted_tag="green")) == ("", "")
    building = house.building
    assert (building.visit, building.inspection_count) == ("not_visited", 0)
    assert (building.posted_tag, building.needs_posting) == ("green", True)
    house.post("")
    assert not house.building.needs_posting


@pytest.mark.parametrize("scored", [True, False])
@pytest.mark.parametrize(("tag", "posted"), [("red", None), ("green", "red")])
def test_a_red_stands_with_its_restrictions_until_a_reviewer_confirms(house, tag, posted, scored):
    house.inspect("green")
    red = house.inspect(tag, posted_tag=posted, restrictions="Shut the street.", scored=scored)
    assert house.withdraw(red) == ("red", "taken_back")
    assert placard_of(house.building).restrictions == ["Shut the street."]
    assert house.withdraw(red, "reviewer") == ("green", "")


def test_a_decision_ends_the_wait_and_its_undo_brings_the_wait_back(house):
    red = house.inspect("red")
    house.withdraw(red)
    with pytest.raises(Invalid, match="withdrawn"):
        house.accept(red)
    decision = house.decide(tag="yellow")
    assert house.state == ("yellow", "")
    assert house.undecide(decision) == ("red", "taken_back")


def test_two_reds_cannot_be_withdrawn_one_behind_the_other(house):
    first, second = house.inspect("red"), house.inspect("red")
    assert house.withdraw(first) == ("red", "")
    assert house.withdraw(second) == ("red", "taken_back")


def test_what_an_accepted_inspection_had_settled_counts_again(house):
    red, green = house.inspect("red"), house.inspect("green")
    house.accept(green)
    assert house.withdraw(green) == ("red", "")
    assert house.withdraw(red) == ("red", "taken_back")


def test_an_accepted_red_stands_until_a_reviewer_withdraws_it(house):
    house.inspect("green")
    red = house.inspect("red")
    house.accept(red)
    assert house.withdraw(red) == ("red", "taken_back")
    assert house.withdraw(red, "reviewer") == ("green", "")


@pytest.mark.parametrize(
    ("withdrawn", "others", "override", "expected"),
    [
        ("yellow", [], "green", ("", "")),
        ("green", ["red"], "green", ("red", "")),
        ("green", ["red"], "yellow", ("red", "taken_back")),
        ("red", ["green"], "green", ("green", "")),
        ("red", ["red"], "green", ("green", "")),
        ("green", [], "red", ("red", "taken_back")),
    ],
)
def test_an_override_relaxes_nothing_without_its_grounds(
    house, withdrawn, others, override, expected
):
    visit = house.inspect(withdrawn)
    for tag in others:
        house.inspect(tag)
    house.decide(tag=override)
    assert house.withdraw(visit) == expected


def test_a_green_placard_with_no_result_keeps_no_override_alive(house):
    visit = house.inspect("green")
    house.inspect(None, posted_tag="green")
    house.decide(tag="green")
    assert house.withdraw(visit)[0] == ""


def test_a_shared_tablet_makes_nobody_a_reviewer(town, house):
    url = f"{town.api_url}inspections/{house.inspect('red').uuid}/withdrawal/"
    named = {"X-Quaketag-User": town.user("reviewer").username}
    town.api("reviewer").post(url, {"reason": "Wrong door."}, headers=named)
    assert house.state == ("red", "taken_back")


def test_a_chain_of_corrections_closes_over_a_withdrawn_one(house):
    first = house.inspect("green")
    middle = house.inspect("green", corrects=first)
    last = house.inspect("yellow", corrects=middle)
    assert house.withdraw(middle, only_this_record=True) == ("yellow", "")
    assert house.withdraw(last, "reviewer", only_this_record=True) == ("green", "")


def test_an_inspection_that_counts_again_is_scored_under_the_present_policy(town, house):
    first = house.inspect("green")
    correction = house.inspect("green", corrects=first)
    policy = PolicyVersion.objects.create(
        campaign=town.campaign, version=9, name="local", thresholds={}, options={}
    )
    house.withdraw(correction, only_this_record=True)
    assert first.results.latest("pk").policy == policy


def test_each_decision_taken_back_leaves_what_was_before_it(house):
    house.inspect("red")
    accepted = house.accept(house.inspect("green"))
    override = house.decide(tag="yellow")
    assert house.undecide(override) == ("green", "")
    assert house.undecide(accepted) == ("red", "conflict")


def test_taking_back_the_second_of_three_decisions_does_not_revive_the_first(house):
    house.inspect("yellow")
    _, second, third = (house.decide(tag=tag) for tag in ("red", "yellow", "green"))
    assert house.undecide(second) == ("green", "")
    assert house.undecide(third) == ("red", "")


def test_a_wrong_posting_leaves_the_door_as_it_was_and_its_red_to_a_reviewer(house):
    house.inspect("green", posted_tag="green")
    posting = house.post("red")
    assert house.unpost(posting) == ("red", "taken_back")
    assert house.unpost(posting, "reviewer") == ("green", "")
    assert (house.building.posted_tag, house.building.needs_posting) == ("green", False)


def test_a_placard_really_put_up_by_mistake_stays_on_the_door(house):
    house.inspect("red", posted_tag="red")
    house.unpost(house.post("green"), on_the_door=True)
    placard = placard_of(house.building)
    assert (placard.tag, placard.posted_tag) == ("red", "green")
    assert placard.needs_posting
    assert placard.posted_by_mistake


def test_posting_the_standing_tag_does_not_keep_it_up_against_a_reviewer(house):
    red = house.inspect("red")
    house.post("red")
    assert house.withdraw(red) == ("red", "taken_back")
    assert house.withdraw(red, "reviewer") == ("", "")
    assert (house.building.posted_tag, house.building.needs_posting) == ("red", True)


def test_a_red_posted_on_someones_own_verdict_outlives_a_withdrawal(house):
    green = house.inspect("green")
    house.post("red")
    assert house.withdraw(green, "reviewer") == ("red", "disagreement")


def test_a_duplicates_inspection_is_withdrawn_from_the_merged_building(town, rule, house):
    duplicate = House(town, rule)
    house.inspect("green")
    red = duplicate.inspect("red")
    reviewer = town.user("reviewer")
    merge(survivor=house.building, duplicate=duplicate.building, reviewer=reviewer, reason="One.")
    with pytest.raises(Invalid, match="already on that building"):
        house.withdraw(red, move_to=house.building)
    assert house.withdraw(red, "reviewer") == ("green", "")


def test_a_move_takes_the_inspectors_red_along_but_not_the_placard(town, rule, house):
    right = House(town, rule)
    right.inspect("green")
    house.withdraw(house.inspect("green", posted_tag="red"), "reviewer", move_to=right.building)
    assert right.state == ("red", "disagreement")
    assert (right.building.posted_tag, house.building.posted_tag) == ("", "red")


def test_a_move_does_not_shake_off_a_reviewers_stricter_view(town, rule, house):
    second, third, visit = House(town, rule), House(town, rule), house.inspect("green")
    house.decide(tag="red")
    house.withdraw(visit, move_to={"id": second.id})
    second.withdraw(visit.copies.get(), move_to={"id": third.id})
    assert (second.state, third.state) == (("", ""), ("green", "taken_back"))
    assert placard_of(third.building).provisional
    third.decide(tag="red")
    assert third.state == ("red", "")


def test_a_check_that_was_still_running_gives_its_tag_on_both_buildings(town, rule, house):
    right, visit = House(town, rule), house.inspect("green", survey=MINOR)
    ask_for_check(inspection=visit, actor=town.user("inspector"), request=HARSH)
    assert house.withdraw(visit, move_to={"id": right.id}) == ("yellow", "taken_back")
    assert right.building.tag == "yellow"
    with pytest.raises(Invalid, match="withdrawn"):
        ask_for_check(inspection=visit, actor=town.user("inspector"), request=HARSH)


def test_a_green_placard_recorded_after_the_withdrawal_must_still_come_down(house):
    house.withdraw(house.inspect("green"))
    house.post("green")
    assert house.building.needs_posting


@pytest.mark.parametrize("order", [1, -1])
def test_a_correction_moved_with_its_original_still_corrects_it(town, rule, house, order):
    right, first = House(town, rule), house.inspect("green")
    for visit in [first, house.inspect("yellow", corrects=first)][::order]:
        house.withdraw(visit, "reviewer", move_to={"id": right.id})
    assert (house.state, right.state) == (("", ""), ("yellow", ""))


def test_the_details_that_only_it_gave_the_building_go_with_it(town, house):
    known = town.inspect("green", building={"name": "Mill"})
    seen = {
        "id": str(known.uuid),
        "name": "Inn",
        "address": "Low St",
        "latitude": 1,
        "longitude": 2,
    }
    wrong = inspection(building=seen, survey={"storey_count": 9})
    town.send(wrong)
    town.inspect(building=known.uuid, survey={"storey_count": 2})
    visit = Inspection.objects.get(uuid=wrong["id"])
    withdraw(inspection=visit, actor=town.user("inspector"), reason="Wrong door.")
    known.refresh_from_db()
    assert (known.name, known.address, known.latitude, known.storey_count) == ("Mill", "", None, 2)
    assert "low" not in known.search_text


@pytest.mark.parametrize("order", [1, -1])
def test_a_red_that_rests_on_two_postings_stands_when_both_are_taken_back(house, order):
    house.inspect("red")
    house.decide(tag="green")
    # Without the green between, the red would be only the old placard, still up.
    postings = [house.post("green"), house.post("red")]
    for posting in postings[::order]:
        assert house.unpost(posting) == ("red", "taken_back")
    assert house.unpost(postings[1], "reviewer") == ("green", "")


LATER = {"inspected_at": "2026-03-09T09:00:00Z"}


@pytest.mark.parametrize("named", range(3))
@pytest.mark.parametrize("moves", [False, True])
def test_a_whole_visit_leaves_the_wrong_building(town, rule, house, named, moves):
    right, first = House(town, rule), house.inspect("green")
    visit = [first, house.inspect("green", corrects=first), house.inspect("green", corrects=first)]
    assert house.withdraw(visit[named], move_to={"id": right.id} if moves else None) == ("", "")
    if moves:
        copies = [each.copies.get() for each in visit]
        assert [each.supersedes for each in copies] == [None, copies[0].uuid, copies[0].uuid]
        assert right.state == ("green", "")


def test_the_visits_before_and_after_it_stay(house):
    before = house.inspect("green", inspected_at="2026-02-27T09:00:00Z")
    first = house.inspect("green", corrects=before)
    house.inspect("green", corrects=house.inspect("green", corrects=first), **LATER)
    assert (house.withdraw(first), house.building.inspection_count) == (("green", ""), 2)


@pytest.mark.parametrize("tags", [("red", "green"), ("green", "red")])
@pytest.mark.parametrize("confirmed", range(2))
def test_a_visit_with_a_red_waits_whole_for_one_confirmation(house, tags, confirmed):
    first = house.inspect(tags[0])
    visit = [first, house.inspect(tags[1], corrects=first)]
    assert house.withdraw(first) == ("red", "taken_back")
    assert house.withdraw(visit[confirmed], "reviewer") == ("", "")


def test_confirming_one_bad_correction_leaves_its_visit(house):
    red = house.inspect("red", corrects=house.inspect("yellow"))
    assert house.withdraw(red, only_this_record=True) == ("red", "taken_back")
    assert house.withdraw(red, "reviewer") == ("yellow", "")


def test_a_repeat_leaves_a_record_that_restored_the_visit(house):
    first = house.inspect("green")
    house.withdraw(first)
    house.inspect("green", corrects=house.inspect("green", corrects=first, restores=True))
    assert house.withdraw(first) == house.withdraw(first, "reviewer") == ("green", "")


def test_a_move_leaves_a_bad_correction_behind_and_closes_the_chain(town, rule, house):
    right, first = House(town, rule), house.inspect("green")
    bad = house.inspect("green", corrects=first)
    last = house.inspect("yellow", corrects=bad)
    house.withdraw(bad, only_this_record=True)
    house.withdraw(last, "reviewer", move_to={"id": right.id})
    assert (right.state, right.building.inspection_count) == (("yellow", ""), 2)


def test_a_visit_dated_by_a_fast_clock_is_still_one_visit_after_a_move(town, rule, house):
    right, future = House(town, rule), {"inspected_at": "2090-01-01T00:00:00Z"}
    first = house.inspect("green", **future)
    house.inspect("green", corrects=first, **future)
    house.withdraw(first, move_to={"id": right.id})
    assert right.withdraw(first.copies.get()) == ("", "")


@pytest.mark.parametrize("role", ["inspector", "reviewer"])
@pytest.mark.parametrize(("tag", "after"), [("green", ("", "")), ("red", ("red", "taken_back"))])
def test_withdrawing_a_moved_original_withdraws_its_copy(town, rule, house, role, tag, after):
    right, first = House(town, rule), house.inspect(tag)
    house.inspect(tag, corrects=first)
    house.withdraw(first, "reviewer", move_to={"id": right.id})
    house.withdraw(first, role)
    assert right.state == after


def test_confirming_a_move_even_twice_leaves_the_copy(town, rule, house):
    right, red = House(town, rule), house.inspect("red")
    house.withdraw(red, move_to={"id": right.id})
    for _ in range(2):
        assert (house.withdraw(red, "reviewer"), right.state) == (("", ""), ("red", ""))


def test_a_withdrawal_sent_again_does_not_undo_a_later_restoring(house):
    visit = house.inspect("green")
    house.withdraw(visit)
    house.withdraw(visit, move_to=house.building)
    assert house.withdraw(visit) == ("green", "")
