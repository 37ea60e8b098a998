from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

import scoring
from inspections.aftershocks.services import check_runs, checks
from inspections.core.services import results
from inspections.core.services.decisions import decide
from inspections.jobs import runner
from inspections.jobs.queue import due_jobs
from inspections.models.campaigns import PolicyVersion
from inspections.models.checks import AftershockCheck
from inspections.models.jobs import Job
from scoring.aftershock import check_aftershock
from tests.inspections.aftershocks.samples import (
    GENTLE,
    HARSH,
    add_record,
    current,
    damaged,
    start,
    stored,
)
from tests.support.documents import inspection
from tests.support.town import run_jobs


def checks_url(town, document):
    return f"{town.api_url}inspections/{document['id']}/aftershock-checks/"


def ask(town, document, request, role="inspector"):
    return town.api(role).post(checks_url(town, document), request)


def check_everything(town, request):
    answer = town.api("coordinator").put(f"{town.api_url}aftershock-check/", request)
    assert answer.status_code == 200, answer.data


def change_policy(town, *, thresholds=None, options=None):
    old = town.campaign.policies.latest("version")
    PolicyVersion.objects.create(
        campaign=town.campaign,
        version=old.version + 1,
        name="local",
        thresholds=old.thresholds | (thresholds or {}),
        options=old.options | (options or {}),
    )


def accept(town, document):
    building = town.building(document)
    decide(
        building=building,
        reviewer=town.user("reviewer"),
        revision=building.revision,
        kind="accept",
        inspection_id=stored(document).uuid,
        reason="Seen again.",
    )


def test_the_ordinary_tag_comes_first_and_the_check_then_tightens_it(town):
    document = damaged(HARSH)
    town.send(document, scored=False)
    runner.drain("tags")
    assert town.building(document).tag == "green"
    assert current(document)["aftershock_status"] == "pending"
    assert (
        "The check is running"
        in town.client().get(f"{town.url}aftershocks/checks/{document['id']}/").text
    )

    run_jobs()
    expected = check_aftershock(scoring.parse_survey(document["survey"]))
    assert current(document)["aftershock"]["margin"] == expected["margin"] < 1
    assert town.building(document).tag == "yellow"
    assert [result.tag for result in stored(document).results.order_by("pk")] == ["green", "yellow"]
    assert not Job.objects.exists()


def test_a_milder_check_never_relaxes_the_standing_tag(town):
    document = damaged(HARSH)
    town.send(document)
    assert ask(town, document, GENTLE, "reviewer").status_code == 202
    assert current(document)["aftershock"]["margin"] < 1
    run_jobs()
    building = town.building(document)
    assert current(document)["aftershock"]["margin"] > 1.5
    assert (building.tag, building.computed_tag) == ("yellow", "green")
    assert building.review_reason == "milder"


def test_a_check_can_be_asked_for_later_and_asking_twice_runs_it_once(town):
    document = damaged()
    town.send(document)
    for _ in range(2):
        assert ask(town, document, HARSH).data["status"] == "pending"
    assert current(document)["aftershock_status"] == "pending"
    run_jobs()
    (check,) = town.api("viewer").get(checks_url(town, document)).data["results"]
    assert (check["status"], check["asked_by"]) == ("done", "town-inspector")
    assert check["plot"]["collapsed"]
    assert town.building(document).tag == "yellow"


def test_bad_news_from_a_check_reopens_a_reviewers_decision(town):
    document = damaged()
    town.send(document)
    accept(town, document)
    ask(town, document, HARSH)
    run_jobs()
    assert town.building(document).tag == "yellow"


def test_an_assumed_strength_is_said_and_leaves_the_tag_alone(town):
    document = damaged({"scale": 3})
    town.send(document)
    assert current(document)["aftershock"]["margin"] < 1
    assert town.building(document).tag == "green"
    page = town.client("viewer").get(f"{town.url}aftershocks/checks/{document['id']}/").text
    assert "strength was assumed" in page
    assert "Ask for another check" not in page


@pytest.mark.parametrize(
    ("survey", "asked", "words"),
    [
        ({}, {}, "scale"),
        ({}, {"scale": 1, "pga_g": 1}, "not both"),
        ({}, {"scale": 10**400}, ""),
        ({}, [], ""),
        ({}, {"scale": 1, "record": "nowhere"}, "no record called"),
        ({"structure": "masonry"}, {"scale": 1}, "reinforced concrete only"),
        ({"storey_count": None}, {"scale": 1}, "height"),
    ],
)
def test_a_check_that_cannot_run_is_refused_with_the_reason(town, survey, asked, words):
    document = damaged(survey=survey)
    town.send(document)
    answer = ask(town, document, asked)
    assert answer.status_code == 400
    assert words in str(answer.data)
    assert not AftershockCheck.objects.exists()


def test_a_survey_that_lacks_an_input_is_not_left_pending(town):
    document = damaged(HARSH, survey={"storey_count": None})
    town.send(document)
    results.score([stored(document)])
    assert current(document)["aftershock_status"] == "not_scored"
    assert AftershockCheck.objects.get().status == "not_scored"
    assert (
        "number of storeys"
        in town.client().get(f"{town.url}aftershocks/checks/{document['id']}/").text
    )


def test_an_unknown_record_fails_visibly_and_runs_once_it_is_uploaded(town):
    document, other = (
        damaged(HARSH | {"record": "Hatay 3", "scale": 3}),
        damaged(HARSH | {"record": "x"}),
    )
    town.send(document, other)
    assert town.building(document).tag == "green"
    assert current(document)["aftershock_status"] == "failed"
    assert "no record called “Hatay 3”" in town.client().get(f"{town.url}aftershocks/").text

    add_record(town, "Hatay 3")
    run_jobs()
    assert current(document)["aftershock"]["record"]["name"] == "Hatay 3"
    assert town.building(document).tag == "yellow"
    assert stored(other).results.count() == 2


def test_a_record_that_arrives_while_its_check_is_failing_is_not_missed(town, monkeypatch):
    document, store = damaged(HARSH | {"record": "late"}), check_runs._store

    def upload_first(failed):
        monkeypatch.undo()
        add_record(town, "late")
        Job.objects.filter(kind="reopen_checks").delete()  # as if it had run, finding nothing
        store(failed)

    monkeypatch.setattr(check_runs, "_store", upload_first)
    town.send(document)
    assert current(document)["aftershock_status"] == "done"


@pytest.mark.parametrize("way", ["api", "page", "all"])
def test_a_check_that_the_worker_gave_up_can_be_retried(town, monkeypatch, way):
    document = damaged(HARSH)
    with monkeypatch.context() as broken:
        broken.setattr(check_runs, "_simulate", lambda check: 1 / 0)
        broken.setattr(runner, "FIRST_RETRY", timedelta(0))
        town.send(document)
    assert current(document)["aftershock_status"] == "failed"

    if way == "api":
        town.api().post(f"{checks_url(town, document)}retry/")
    else:
        path = f"checks/{document['id']}/retry/" if way == "page" else "retry/"
        town.client().post(f"{town.url}aftershocks/{path}")
    run_jobs()
    assert town.building(document).tag == "yellow"
    assert not Job.objects.exists()
    assert town.api().post(f"{checks_url(town, document)}retry/").status_code == 409


def test_repeated_jobs_change_nothing(town):
    document = damaged(HARSH)
    town.send(document)
    results.score([stored(document)], campaign_check=True)
    check_runs.run_checks([AftershockCheck.objects.get().pk])
    check_runs.give_up(AftershockCheck.objects.get().pk)
    assert stored(document).results.count() == 2
    assert not Job.objects.exists()


def test_a_slow_scoring_job_cannot_bring_back_pending(town, monkeypatch):
    document, lock = damaged(HARSH), results.lock_buildings
    town.send(document, scored=False)

    def overtaken(ids):
        monkeypatch.undo()
        run_jobs()
        return lock(ids)

    monkeypatch.setattr(results, "lock_buildings", overtaken)
    results.score([stored(document)])
    assert current(document)["aftershock_status"] == "done"
    assert AftershockCheck.objects.count() == 1


def test_a_new_policy_keeps_the_outcome_and_new_tables_run_it_again(town):
    document = damaged(HARSH)
    town.send(document)
    first = current(document)["aftershock"]

    change_policy(town, thresholds={"margin_yellow": 2})
    results.score([stored(document)])
    assert (current(document)["policy"]["name"], current(document)["aftershock"]) == (
        "local",
        first,
    )
    assert AftershockCheck.objects.count() == 1

    change_policy(town, options={"reduction_table": "poegoeh_2012"})
    for _ in range(2):
        results.score([stored(document)])
    assert current(document)["aftershock"] == first
    run_jobs()
    assert AftershockCheck.objects.count() == 2
    again = current(document)["aftershock"]["oscillator"]
    assert again["damaged_to"] != first["oscillator"]["damaged_to"]


def test_a_policy_can_be_tried_with_the_stored_outcome(town):
    town.send(document := damaged(HARSH))
    lenient = town.campaign.policies.get()
    lenient.thresholds |= {"margin_yellow": 0, "margin_red": 0}
    (trial,) = results.trial_results([stored(document)], lenient)
    assert (trial.pk, trial.tag, trial.data["aftershock_status"]) == (None, "green", "done")


def test_the_campaigns_check_covers_current_rc_inspections_and_later_ones(town, monkeypatch):
    monkeypatch.setattr(checks, "PAGE", 2)
    corrected, before_repair, own = damaged(), damaged(), damaged(GENTLE)
    correction = damaged(building=corrected["building"], supersedes=corrected["id"])
    repaired = inspection(building=before_repair["building"], survey={"storey_count": 4})
    masonry, later = damaged(survey={"structure": "masonry"}), damaged()
    town.send(corrected, before_repair, own, correction, repaired, masonry)
    accept(town, repaired)

    check_everything(town, HARSH)
    run_jobs()
    town.send(later)
    by_campaign = AftershockCheck.objects.filter(origin="campaign", status="done")
    assert sorted(str(check.inspection.uuid) for check in by_campaign) == sorted(
        each["id"] for each in (correction, repaired, later)
    )
    tags = [town.building(each).tag for each in (correction, later, repaired, own, masonry)]
    assert tags == ["yellow", "yellow", "green", "green", "green"]

    town.api("coordinator").delete(f"{town.api_url}aftershock-check/")
    town.send(last := damaged())
    assert current(last)["aftershock_status"] == "not_requested"


def test_checks_go_ahead_of_scenarios(town):
    town.send(document := damaged())
    check_everything(town, GENTLE)
    start(town, scale=1)
    ask(town, document, HARSH)
    Job.objects.update(due_at=timezone.now())
    kinds = list(due_jobs("aftershock").values_list("kind", flat=True))
    assert kinds == ["check", "scenario_step", "check_campaign"]


def test_scoring_takes_no_query_for_each_inspection(town):
    check_everything(town, GENTLE)

    def queries(count):
        town.send(*(damaged() for _ in range(count)), scored=False)
        with CaptureQueriesContext(connection) as captured:
            runner.drain("tags")
        return len(captured)

    assert queries(2) == queries(20)


def test_the_form_reads_a_decimal_comma_and_stays_on_this_site(town):
    town.send(document := damaged())
    url, client = f"{town.url}aftershocks/checks/{document['id']}/", town.client("inspector")
    for bad in (
        {},
        {"scale": "1,500"},
        {"scale": "nan"},
        {"scale": "0"},
        {"pga_g": "1", "scale": "1"},
    ):
        assert client.post(url, {"record": "wave_s", **bad}).status_code == 400
    answer = client.post(url, {"record": "wave_l", "pga_g": "0,25", "next": "//elsewhere.example/"})
    assert answer.url == f"{url}#aftershock"
    assert AftershockCheck.objects.get().request == {"record": "wave_l", "pga_g": 0.25}


def test_the_coordinator_starts_and_stops_the_campaigns_check_on_its_page(town):
    url, client = f"{town.url}aftershocks/every-building/", town.client()
    assert client.post(url, {"record": "wave_s", "pga_g": "11"}).status_code == 400
    page = client.post(url, {"record": "wave_s", "pga_g": "0.3"}, follow=True).text
    assert "wave_s, scaled to a peak of 0.300 g" in page
    client.post(url, {"stop": ""})
    town.campaign.refresh_from_db()
    assert town.campaign.default_aftershock is None
