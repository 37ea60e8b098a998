from itertools import permutations
from uuid import uuid4

import pytest

from inspections.core.services.decisions import decide, record_posting
from inspections.core.services.results import score
from inspections.lib.errors import Invalid, Stale
from inspections.models.campaigns import PolicyVersion
from inspections.models.results import Result
from tests.support.documents import inspection
from tests.support.town import run_jobs


def after(town, *documents):
    """One new building, after these inspections of it arrive one by one."""
    building_id, ids = str(uuid4()), {document["id"]: str(uuid4()) for document in documents}
    for document in documents:
        sent = document | {"id": ids[document["id"]], "building": {"id": building_id}}
        town.send(sent | {"supersedes": ids.get(document.get("supersedes"))})
    return town.building(sent)


def in_every_order(town, *documents):
    buildings = [after(town, *order) for order in permutations(documents)]
    return {(building.tag, building.computed_tag, building.review_reason) for building in buildings}


def ruling(town, building, kind, **details):
    building.refresh_from_db()
    details = {"reason": "Seen from inside.", "revision": building.revision} | details
    decide(building=building, reviewer=town.user("reviewer"), kind=kind, **details)
    building.refresh_from_db()
    return building


def test_the_stricter_tag_stands_whatever_the_order_or_the_clocks(town):
    red = inspection("red", inspected_at="1999-01-01T00:00:00Z")
    green = inspection("green", inspected_at="2099-01-01T00:00:00Z")
    assert in_every_order(town, red, green, inspection("yellow")) == {("red", "red", "conflict")}


def test_inspections_that_agree_need_no_review(town):
    assert in_every_order(town, inspection("red"), inspection("red")) == {("red", "red", "")}


def test_a_milder_correction_waits_for_a_reviewer(town):
    red = inspection("red")
    green = inspection("green", supersedes=red["id"])
    assert in_every_order(town, red, green) == {("red", "green", "milder")}


def test_a_stricter_correction_takes_effect_at_once(town):
    green = inspection("green")
    red = inspection("red", supersedes=green["id"])
    assert in_every_order(town, red, green) == {("red", "red", "")}


def test_corrections_in_a_ring_correct_nothing(town):
    red = inspection("red")
    green = inspection("green", supersedes=red["id"])
    ring = in_every_order(town, red | {"supersedes": green["id"]}, green)
    assert ring == {("red", "red", "conflict")}


def test_another_buildings_inspection_cannot_be_superseded(town):
    red = inspection("red")
    town.send(red, inspection("green", supersedes=red["id"]))
    assert (town.building(red).tag, town.building(red).computed_tag) == ("red", "red")


def test_not_determined_replaces_nothing_but_sends_a_green_to_review(town):
    green, unknown = inspection("green"), inspection(None)
    assert in_every_order(town, green, unknown) == {("green", "green", "not_determined")}
    assert in_every_order(town, inspection("red"), unknown) == {("red", "red", "")}
    completed = green | {"supersedes": unknown["id"]}
    assert in_every_order(town, completed, unknown) == {("green", "green", "")}


def test_a_visit_without_a_tag_says_why(town):
    assert town.inspect(None).visit == "not_determined"
    assert town.inspect(None, survey={"access": "none"}).visit == "no_access"
    assert town.inspect("red", survey={"access": "none"}).visit == "tagged"


def test_accepting_the_milder_tag_relaxes_it_until_worse_news(town):
    building = after(town, inspection("red"), inspection("green"))
    green = building.inspections.latest("pk")

    ruling(town, building, "accept", inspection_id=green.uuid)
    assert (building.tag, building.decided_tag, building.review_reason) == ("green", "green", "")
    assert building.governing_result.inspection == green

    assert town.inspect("yellow", building=building.uuid).tag == "yellow"


def test_an_override_keeps_both_tags_visible(town):
    building = ruling(town, town.inspect("red"), "override", tag="yellow")
    shown = town.api("viewer").get(f"{town.api_url}buildings/{building.uuid}/").json()
    assert (shown["tag"], shown["computed_tag"], shown["decided_tag"]) == (
        "yellow",
        "red",
        "yellow",
    )
    assert town.inspect("green", building=building.uuid).review_reason == "milder"


def test_a_later_decision_replaces_an_earlier_one(town):
    building = ruling(town, town.inspect("green"), "override", tag="red")
    assert ruling(town, building, "override", tag="yellow").tag == "yellow"


def test_a_decision_needs_a_reason_and_a_tag(town):
    building = after(town, inspection("red"), inspection(None))
    undetermined = building.inspections.latest("pk").uuid
    for kind, details in [
        ("override", {"tag": "green", "reason": " "}),
        ("override", {}),
        ("accept", {"inspection_id": undetermined}),
        ("accept", {"inspection_id": town.inspect("green").inspections.get().uuid}),
    ]:
        with pytest.raises(Invalid):
            ruling(town, building, kind, **details)
    assert building.tag == "red"


def test_nobody_signs_for_what_arrived_while_they_were_looking(town):
    seen = town.inspect("yellow")
    town.inspect("red", building=seen.uuid)
    with pytest.raises(Stale):
        ruling(town, seen, "override", tag="green", revision=seen.revision)


def test_an_inspection_still_unscored_at_a_decision_counts_afterwards(town):
    building = town.inspect("yellow")
    town.send(inspection("red", building=building.uuid), scored=False)
    assert ruling(town, building, "override", tag="green").tag == "green"
    run_jobs()
    building.refresh_from_db()
    assert building.tag == "red"


def rescored(town, building, **thresholds):
    old = town.campaign.policies.latest("version")
    PolicyVersion.objects.create(
        campaign=town.campaign,
        version=old.version + 1,
        name="local",
        thresholds=old.thresholds | thresholds,
        options=old.options,
    )
    score(list(building.inspections.model.objects.filter(building=building)))
    building.refresh_from_db()
    return building


SETTLED = {"hazards": inspection()["survey"]["hazards"] | {"settlement_m": 0.5}}


def test_a_gentler_policy_relaxes_nothing_without_review(town):
    building = rescored(town, town.inspect(survey=SETTLED), settlement_yellow_m=0.6)
    assert (building.tag, building.computed_tag) == ("yellow", "green")
    assert building.review_reason == "milder"


def test_scoring_again_undoes_a_decision_only_with_worse_news(town):
    building = ruling(town, town.inspect(survey=SETTLED), "override", tag="green")
    assert rescored(town, building, settlement_yellow_m=0.3).tag == "green"
    assert rescored(town, building, settlement_red_m=0.4).tag == "red"


def test_scoring_twice_adds_nothing(town):
    building = town.inspect("red")
    score(list(building.inspections.all()))
    assert Result.objects.count() == 1


def test_the_placard_on_the_door_is_a_fact_of_its_own(town):
    building = town.inspect("red", posted_tag="yellow")
    assert (building.tag, building.posted_tag) == ("red", "yellow")
    assert (building.needs_posting, building.review_reason) == (True, "disagreement")
    record_posting(building=building, user=town.user("inspector"), tag="red")
    building.refresh_from_db()
    assert (building.posted_tag, building.needs_posting) == ("red", False)


def test_two_placards_posted_means_that_someone_must_look(town):
    visits = inspection("red", posted_tag="red"), inspection("green", posted_tag="green")
    assert {after(town, *order).needs_posting for order in permutations(visits)} == {True}


def test_every_change_of_tag_is_audited(town):
    building = ruling(town, town.inspect("red"), "override", tag="yellow")
    trail = town.api("coordinator").get(f"{town.api_url}audit/?building={building.uuid}").json()
    assert [(e["action"], e["actor"], e["after"].get("tag")) for e in trail["results"]] == [
        ("inspection.received", "town-inspector", None),
        ("tag.changed", None, "red"),
        ("tag.decided", "town-reviewer", "yellow"),
        ("tag.changed", "town-reviewer", "yellow"),
    ]
