import re
from uuid import uuid4

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from inspections.buildings.display import findings
from inspections.core.services import results
from inspections.models.buildings import Building
from inspections.models.campaigns import PolicyVersion
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.models.photos import Photo
from tests.inspections.buildings.pages import DAMAGED, FRAGILE, FRAME, words
from tests.scoring.builders import building as survey_of
from tests.scoring.builders import columns, varied_surveys
from tests.support.documents import inspection
from tests.support.town import Town


def page_of(town, building, role="viewer"):
    return town.client(role).get(building.get_absolute_url())


def test_the_three_tags_and_the_reason_for_an_override_are_all_shown(town, rule):
    building = rule(town.inspect("red", posted_tag="green"), tag="yellow", reason="Plaster only.")

    page = page_of(town, building)

    standing = words(page, "standing")
    assert "Standing tag Yellow Limited entry A reviewer's decision Plaster only." in standing
    assert "The structure is severely damaged." in standing
    assert "Computed Red Decided by a reviewer Yellow On the door Green" in standing
    assert "The door needs a new placard." in words(page)


def test_the_strictest_inspection_is_the_one_explained(town):
    building = town.inspect("red")
    town.inspect("green", building=building.uuid)

    page = page_of(town, building)

    assert "What inspection 1 found Red" in words(page, "standing")
    assert re.search("Inspection 2 Green .* Inspection 1 Red", words(page, "history"))
    assert "This building awaits a reviewer." in words(page)


def test_an_undetermined_building_says_what_green_needs(town):
    standing = words(page_of(town, town.inspect(None)), "standing")

    assert "No tag Not determined" in standing
    assert "A green tag needs an answer for: Collapse" in standing


def test_a_building_never_visited_is_not_called_safe(town):
    building = Building.objects.create(campaign=town.campaign, attributes={"items": "kept"})

    text = words(page_of(town, building, "coordinator"))

    assert "That does not mean that it is safe." in text
    assert "items kept" in text
    assert "Print the placard" not in text


def test_waiting_failed_and_overdue_inspections_are_called_out(town):
    building = town.inspect("green")
    town.send(inspection("red", building=building.uuid), scored=False)
    assert "An inspection is waiting to be scored." in words(page_of(town, building))

    Job.objects.update(status=Job.Status.FAILED)
    Building.objects.change(reinspection_due_since=timezone.now())
    text = words(page_of(town, building))
    assert "An inspection could not be scored." in text
    assert "This building is due for re-inspection." in text


def test_scores_members_and_working_are_shown(town):
    page = page_of(town, town.inspect(survey=DAMAGED))

    bars = "Storey 1, x 82.5 Minor Storey 1, y 82.5 Minor By strength: Storey 1, x 82.5 Minor"
    assert f"{bars} 0 60 80 95" in words(page, "r-index")
    assert re.search("P1 Basic structure .* P7 Soil movement 100 Final score", words(page, "p25"))
    assert "Column C4 4 Both directions III Widest shear crack: 1.5 mm" in words(page, "members")
    working = words(page, "working")
    assert "ΣCη Capacity left 13.2 13.2 Maeda Eq 3" in working
    assert "Rated share of the columns and walls 1 1 Maeda Eq 3 ours" in working


def test_charts_keep_their_decimal_point_in_turkish(town):
    url = town.inspect(survey=DAMAGED).get_absolute_url()

    page = town.client("viewer").get(url, headers={"Accept-Language": "tr"})

    assert b'width="82.50%"' in page.content


def test_a_rapid_survey_has_no_empty_sections(town):
    markup = page_of(town, town.inspect("green")).content.decode()

    assert not re.findall('id="(r-index|p25|members|pushover|columns|unfinished)"', markup)


def test_a_method_that_was_begun_says_plainly_what_it_lacks(town):
    building = town.inspect(survey={"p25": {"soil": "Z2"}})

    page = page_of(town, building)
    assert "P25 was not scored" in words(page, "unfinished")
    assert "At most 100 Low risk" in words(page, "p25")


def test_a_fragile_green_says_what_would_change_it(town):
    confidence = words(page_of(town, town.inspect(survey=FRAGILE)), "confidence")

    assert "This green is close to changing." in confidence
    assert "class II columns on storey 1 were in class III, the tag would be yellow." in confidence


def test_notes_stay_text_and_a_suspect_clock_and_owed_photos_are_shown(town):
    building = town.inspect(notes="<b>gas</b>", inspected_at="2099-01-01T00:00:00Z")
    Photo.objects.create(campaign=town.campaign, uuid=uuid4(), inspection=Inspection.objects.get())

    seen = words(page_of(town, building), "seen")

    assert "Notes <b>gas</b>" in seen
    assert "The device's clock may be wrong." in seen
    assert "Photos still to come from the tablet: 1." in seen


def test_every_result_can_be_opened_and_the_one_that_holds_the_tag_is_explained(town):
    document = inspection(survey={"hazards": survey_of()["hazards"] | {"settlement_m": 0.3}})
    town.send(document)
    policy = town.campaign.policy
    PolicyVersion.objects.create(
        campaign=town.campaign,
        version=policy.version + 1,
        name="lenient",
        thresholds=policy.thresholds | {"settlement_yellow_m": 0.5},
        options=policy.options,
    )
    results.score(list(Inspection.objects.all()))
    client, url = town.client("viewer"), f"{town.url}inspections/{document['id']}/"

    standing = words(page_of(town, town.building(document)), "standing")
    assert "over the limit of 0.2 m. This inspection has since been scored again." in standing
    assert "Computed from this inspection Green" in words(client.get(url))
    assert "Yellow This is an earlier result." in words(client.get(url, {"result": 1}))
    assert client.get(url, {"result": "3"}).status_code == 404
    listed = town.api("viewer").get(f"{town.api_url}inspections/{document['id']}/results/")
    assert [result["tag"] for result in listed.json()] == ["yellow", "green"]


def test_the_report_gives_the_whole_detailed_evaluation(town):
    document = inspection(survey=FRAME)
    town.send(document)

    page = town.client("viewer").get(f"{town.url}inspections/{document['id']}/report/")

    pushover = words(page, "pushover")
    assert "This building needs a retrofit." in pushover
    assert "AT = 0.32 g" in pushover
    # A wall of 2000 × 200 mm at 1 N/mm² has 400 kN, peaks at 3500/250 mm and is gone at 3500/100.
    assert re.search(r"2 × Wall #3 Shear II 400 \S+ 14 \S+ 14 \S+ 35 ", pushover)
    assert "Type 1: 400 × 400 mm Storey 1: 10 × Column C1 Storey 2: 16" in words(page, "columns")
    assert "Lowest precise R" in words(page, "seismic-index")
    assert re.search("stack of storeys .* Chiu Eq 17", words(page, "working"))


def test_a_detailed_evaluation_is_found_behind_a_stricter_rapid_survey(town):
    building = town.inspect("red")
    town.inspect(building=building.uuid, survey=FRAME)

    assert "Inspection 2 has a detailed evaluation" in words(page_of(town, building))


def test_a_large_survey_leaves_its_working_to_the_report(town, monkeypatch):
    monkeypatch.setattr(findings, "MAX_GROUPS_ON_PAGE", 10)

    text = words(page_of(town, town.inspect(survey=FRAME)))

    assert "This survey is large." in text
    assert "Chiu Eq 17" not in text


def test_any_survey_can_be_shown(town):
    ruined = FRAME | {
        "storeys": [
            storey | {"members": [member | {"damage": "V"} for member in storey["members"]]}
            for storey in FRAME["storeys"]
        ]
    }
    surveys = [{}, ruined, survey_of(columns(1, None)), *varied_surveys(25, seed=4)]
    documents = [inspection(None, survey=survey | {"aftershock": None}) for survey in surveys]
    town.send(*documents)
    client = town.client("reviewer")

    for document in documents:
        report = client.get(f"{town.url}inspections/{document['id']}/report/")
        assert "Assumptions and working" in words(report)
        review = client.get(f"{town.url}review/{document['building']['id']}/")
        assert "Your decision" in words(review)


@pytest.mark.parametrize("page", ["buildings/{}/", "review/{}/", "buildings/{}/placard/"])
def test_queries_do_not_grow_with_the_history(town, rule, page):
    building, client = town.inspect("red"), town.client("reviewer")
    client.get(town.url)  # The first request renews the session.

    def queries_after(visits):
        for _ in range(visits):
            town.inspect("yellow", building=building.uuid)
            rule(building, tag="yellow")
        with CaptureQueriesContext(connection) as queries:
            assert client.get(town.url + page.format(building.uuid)).status_code == 200
        return len(queries)

    assert queries_after(3) == queries_after(4) < 50


def test_another_campaign_cannot_open_an_inspection(town):
    document, other = inspection(), Town("other")
    town.send(document)

    for page in ("", "report/"):
        url = f"{other.url}inspections/{document['id']}/{page}"
        assert other.client("reviewer").get(url).status_code == 404
