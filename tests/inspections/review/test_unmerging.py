from itertools import product

import pytest
from django.test import Client

from inspections.buildings.services import correct_details, set_stage
from inspections.core.services.decisions import record_posting
from inspections.models.buildings import Building
from inspections.review.unmerging import unmerge
from tests.inspections.buildings.pages import words
from tests.inspections.review.test_merging import join
from tests.support.documents import inspection

PLACED = {"latitude": 1.0, "longitude": 2.0}


def part(town, duplicate, *others):
    undo, _new = unmerge(duplicate=duplicate, reviewer=town.user("reviewer"), reason="Two doors.")
    for building in (duplicate, *others):
        building.refresh_from_db()
    return [(each.name, each.why) for each in undo.skipped.order_by("pk")]


def listed(town):
    rows = town.api().get(f"{town.api_url}buildings/").json()["results"]
    summary = town.api().get(f"{town.api_url}summary/").json()
    return [row | {"revision": 0, "updated_at": 0} for row in rows], summary["tags"]


def public(building):
    return words(Client().get(f"/p/{building.public_code}/"))


def test_both_are_again_as_before_and_may_be_merged_again(town):
    kept = town.inspect("green", building={"name": "Kept", "owner": "council"}, posted_tag="green")
    twin = town.inspect("red", building={"name": "Twin", "built": 1970, **PLACED}, posted_tag="red")
    set_stage(building=twin, user=town.user("inspector"), stage="to_demolish")
    before, url = listed(town), f"{town.api_url}buildings/{twin.uuid}/unmerge/"

    for _again in range(2):
        assert join(town, kept, twin).tag == "red"
        assert town.api("coordinator").post(url, {"reason": "Two."}).status_code == 403
        assert town.api("reviewer").post(url, {"reason": " "}).status_code == 400
        answers = [town.api("reviewer").post(url, {"reason": "Two."}) for _ in range(2)]
        assert [(each.status_code, each.data["skipped"]) for each in answers] == [
            (201, []),
            (200, []),
        ]
        assert listed(town) == before

    feed = town.api().get(f"{town.api_url}changes/").json()["results"]
    assert [row["merged_into"] for row in feed] == [None, None]
    assert "Merge undone: Twin" in words(town.client().get(kept.get_absolute_url()), "history")
    assert "Merge undone: Kept" in words(town.client().get(twin.get_absolute_url()), "history")


def test_it_must_be_the_record_that_was_merged_away(town):
    kept = join(town, town.inspect(), town.inspect())
    url = f"{town.api_url}buildings/{kept.uuid}/unmerge/"

    assert town.api("reviewer").post(url, {"reason": "Two."}).status_code == 400


def test_later_work_goes_to_the_building_that_it_named(town):
    kept, twin = town.inspect("green"), town.inspect("green")
    join(town, kept, twin)
    town.send(inspection("red", building=twin.uuid), inspection("yellow", building=kept.uuid))
    for route, body in [("stages", {"stage": "repaired"}), ("postings", {"tag": "red"})]:
        town.api().post(f"{town.api_url}buildings/{twin.uuid}/{route}/", body)

    part(town, twin, kept)

    assert [(b.stage, b.posted_tag) for b in (kept, twin)] == [("", ""), ("repaired", "red")]
    assert [(b.tag, b.inspection_count) for b in (kept, twin)] == [("yellow", 2), ("red", 2)]


@pytest.mark.parametrize(
    ("tags", "kind"), list(product([("red", "green"), ("green", "red")], ["override", "remove"]))
)
def test_what_relaxed_the_pair_relaxes_neither(town, rule, tags, kind):
    kept, twin = map(town.inspect, tags)
    rule(join(town, kept, twin), kind, tag="green")

    part(town, twin, kept)

    assert (kept.tag, twin.tag) == tags
    assert join(town, kept, twin).tag == "red"


def test_earlier_decisions_stand_again(town, rule):
    kept, twin = (rule(town.inspect("red"), tag=tag) for tag in ("green", "yellow"))
    rule(join(town, kept, twin), tag="green")

    part(town, twin, kept)

    assert [(b.tag, b.decided_tag) for b in (kept, twin)] == [("green",) * 2, ("yellow",) * 2]


def test_a_decided_red_that_neither_history_explains_is_kept_on_both(town, rule):
    kept, twin = town.inspect("green"), town.inspect("yellow")
    rule(join(town, kept, twin), tag="red", restrictions="The gable may fall.")

    part(town, twin, kept)

    assert (kept.tag, twin.tag) == ("red", "red")
    assert twin.decisions.get().restrictions == "The gable may fall."


def test_a_placard_posted_for_the_pair_says_green_on_neither_door(town, rule):
    kept, twin = town.inspect("green"), town.inspect("red", posted_tag="red")
    rule(join(town, kept, twin), tag="green")
    record_posting(building=kept, user=town.user("inspector"), tag="green")

    part(town, twin, kept)

    assert kept.needs_posting
    assert twin.needs_posting
    assert "Do not enter" in public(twin)
    assert "may be on the wrong one" in public(kept)
    assert "Green" not in public(kept)
    record_posting(building=kept, user=town.user("inspector"), tag="green")
    assert "Green" in public(kept)


def test_details_changed_since_stay_and_are_listed(town):
    kept = town.inspect()
    twin = town.inspect("red", building={"name": "Twin", "dwellings": 8, **PLACED})
    join(town, kept, twin)
    correct_details(building=kept, user=town.user("coordinator"), details={"latitude": 1.5})
    set_stage(building=kept, user=town.user("inspector"), stage="under_repair")

    assert part(town, twin, kept) == [("Position", "changed"), ("Stage", "changed")]
    assert (kept.name, kept.dwellings, kept.latitude, twin.latitude) == ("", None, 1.5, 1.0)
    assert town.api().get(f"{town.api_url}buildings/?q=twin").data["results"][0]["tag"] == "red"


@pytest.fixture
def chain(town):
    first = town.inspect("red", building={"name": "First", "dwellings": 1})
    second = town.inspect("yellow", building={"address": "2 Mill Lane"})
    third, fourth = town.inspect("green"), town.inspect("green", building={"name": "Fourth"})
    join(town, join(town, third, join(town, second, first)), fourth)
    return first, second, third, fourth


def test_the_start_of_a_chain_leaves_alone(town, chain):
    first, second, third, fourth = chain

    part(town, *chain)
    assert (first.tag, third.tag, set(third.merged.all())) == ("red", "yellow", {second, fourth})
    assert (third.name, third.dwellings, second.name) == ("Fourth", None, "")

    part(town, fourth, third)
    assert (third.name, third.address) == ("", "2 Mill Lane")


def test_the_middle_of_a_chain_takes_its_own_duplicate_with_it(town, chain):
    first, second, third, _fourth = chain

    part(town, second, first, third)
    assert (second.tag, second.name, third.tag, first.merged_into) == (
        *("red", "First", "green", second),
    )

    part(town, first, second)
    assert (second.tag, second.name) == ("yellow", "")


def test_a_merge_of_release_1_is_undone_and_what_it_may_have_lent_is_listed(town):
    kept, twin = town.inspect("green"), town.inspect("red", building={"name": "Twin"})
    set_stage(building=twin, user=town.user("inspector"), stage="repaired")
    join(town, kept, twin)
    Building.objects.update(lent_details=None)

    assert part(town, twin, kept) == [("Name", "unknown")]
    assert [(b.tag, b.stage) for b in (kept, twin)] == [("green", ""), ("red", "repaired")]
