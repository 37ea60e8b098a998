"""What an outbox file takes back."""

from uuid import uuid4

import pytest

from inspections.buildings.retirement import restore
from inspections.buildings.services import correct_details
from tests.inspections.sync.test_outbox_import import archive, item, listing
from tests.support.documents import inspection
from tests.support.town import run_jobs

KIOSK = {"name": "Kiosk", "latitude": 37.0, "longitude": 37.0}


@pytest.fixture
def bring(town):
    town.user("inspector")
    client, url = town.api("coordinator"), f"{town.api_url}outbox-imports/"

    def bring(*items, **changes):
        content = archive({"outbox.json": listing(*items, **changes)})
        report = client.post(url, content, content_type="application/zip").json()
        run_jobs()
        return report

    return bring


def withdrawal(document, **more):
    return {"kind": "withdrawal", "id": document["id"], "reason": "Wrong building", **more}


def test_a_withdrawal_has_the_inspectors_rights_and_not_the_importers(town, bring):
    town.user("coordinator").memberships.update(also_reviews=True)
    town.user("inspector", "ayşe")
    red, green = inspection("red"), inspection()
    town.send(red, green)
    [refusal] = bring(withdrawal(green), user="ayşe")["refusals"]
    assert refusal["error"]["code"] == "forbidden"

    items = withdrawal(red), withdrawal(green)
    assert bring(*items)["corrections"] == {"stored": 2, "already_here": 0, "refused": 0}
    assert bring(*items)["corrections"] == {"stored": 0, "already_here": 2, "refused": 0}
    assert (town.building(red).tag, town.building(green).tag) == ("red", "")


def test_a_posting_is_taken_back_by_the_id_that_the_tablet_gave_it(town, bring):
    building = town.inspect()
    named = {"id": str(uuid4()), "building": str(building.uuid)}
    undo = {"kind": "posting-undo", "reason": "A slip", **named}
    assert bring({"kind": "posting", "tag": "green", **named}, undo)["refusals"] == []
    building.refresh_from_db()
    assert (building.posted_tag, building.postings.count()) == ("", 1)


def test_a_file_imported_again_undoes_no_later_work(town, bring):
    document, coordinator = inspection(building=KIOSK), town.user("coordinator")
    named = {"building": document["building"]["id"]}
    items = [
        item(document),
        {"kind": "details", "before": KIOSK, "after": KIOSK | {"name": "Stall"}, **named},
        withdrawal(document),
        {"kind": "removal", "reason": "Added by mistake", **named},
    ]
    assert bring(*items)["refusals"] == []
    building = town.campaign.buildings.get()
    assert (building.name, bool(building.retired_at)) == ("Stall", True)

    restore(building=building, actor=coordinator)
    correct_details(building=building, user=coordinator, details={"name": "Shop", "latitude": 38})
    assert bring(*items)["corrections"] == {"stored": 0, "already_here": 3, "refused": 0}
    building.refresh_from_db()
    assert (building.name, building.latitude, building.retired_at) == ("Shop", 38, None)


def test_each_bad_item_is_refused_by_its_field(town, bring):
    document = inspection(building=KIOSK)
    details = {"kind": "details", "building": document["building"]["id"], "before": KIOSK}
    bad = {
        "reason": withdrawal(document, reason=" "),
        "building": withdrawal(document, building="next door"),
        "name": details | {"after": {"name": ["Stall"]}},
        "longitude": details | {"after": {"latitude": 1}},
        "kind": {"kind": ["removal"], "inspection": {}},
    }
    refusals = bring(item(document), *bad.values())["refusals"]
    assert [each["error"]["problems"][0]["path"] for each in refusals] == list(bad)


def test_a_red_withdrawn_before_it_is_scored_keeps_its_building_from_removal(town, bring):
    red = inspection("red", building=KIOSK)
    removal = {"kind": "removal", "reason": "Added by mistake", "building": red["building"]["id"]}
    assert bring(item(red), withdrawal(red), removal)["refusals"] == []
    building = town.building(red)
    assert (building.tag, building.retired_at) == ("red", None)
    assert building.review_reason == "taken_back"


def test_a_file_in_a_reviewers_name_relaxes_nothing(town, bring):
    withdrawn, removed, posted = inspection("red"), inspection("red"), inspection()
    town.send(withdrawn, removed, posted)
    named = {"id": str(uuid4()), "building": posted["building"]["id"]}
    items = [
        withdrawal(withdrawn),
        {"kind": "removal", "reason": "A slip", "building": removed["building"]["id"]},
        {"kind": "posting", "tag": "red", **named},
        {"kind": "posting-undo", "reason": "A slip", **named},
    ]
    assert bring(*items, user=town.user("reviewer").username)["refusals"] == []
    standing = town.campaign.buildings.values_list("tag", "review_reason")
    assert sorted(standing) == [("red", "retirement"), *[("red", "taken_back")] * 2]

    town.api("reviewer").post(
        f"{town.api_url}inspections/{withdrawn['id']}/withdrawal/", {"reason": "It was I"}
    )
    assert town.building(withdrawn).tag == ""
