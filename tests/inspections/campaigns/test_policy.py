import pytest

from inspections.campaigns.forms.policy import PolicyForm
from inspections.campaigns.services import policies, policy_preview
from inspections.campaigns.services.policies import confirm_policy, propose_policy
from inspections.campaigns.tasks import preview_policy
from inspections.core.services import results
from inspections.core.services.decisions import decide
from inspections.jobs import runner
from inspections.jobs.kinds import BULK
from inspections.models.jobs import Job
from inspections.models.policy_changes import PolicyChange, PolicyMove
from inspections.models.results import Result
from tests.support.documents import SOUND, inspection
from tests.support.town import run_jobs

# Against the standard 1/60 and 0.2 m, a tilt of 0.012 turns yellow and 0.3 m turns green.
THRESHOLDS = {"tilt_yellow_rad": 0.01, "settlement_yellow_m": 0.5}
TILTED = {"hazards": SOUND | {"tilt_rad": 0.012}}
SETTLED = {"hazards": SOUND | {"settlement_m": 0.3}}


def propose(town, **thresholds):
    given = thresholds or THRESHOLDS
    return propose_policy(
        campaign=town.campaign, actor=None, name="Local", thresholds=given, options={}
    )


def previewed(town, **thresholds):
    change = propose(town, **thresholds)
    run_jobs()
    change.refresh_from_db()
    return change


def as_shown(town, **changes):
    form = PolicyForm(town.campaign.policy)
    return {name: form[name].value() for name in form.fields} | {"name": "Local"} | changes


def standing(building):
    building.refresh_from_db()
    return building.tag, building.computed_tag, building.review_reason


@pytest.fixture
def small_pieces(monkeypatch):
    monkeypatch.setattr(policy_preview, "BUILDINGS_A_PIECE", 2)
    monkeypatch.setattr(policies, "INSPECTIONS_A_PIECE", 2)


def test_the_preview_changes_nothing_and_says_what_confirming_does(town, small_pieces):
    tilted = [town.inspect(survey=TILTED) for _ in range(3)]
    settled, red = town.inspect(survey=SETTLED), town.inspect("red")
    client = town.client()
    fields = as_shown(town, tilt_yellow_rad="1/100", settlement_yellow_m="0,5")
    url = client.post(f"{town.url}settings/policy/", fields).url
    assert "data-poll" in client.get(url).text
    assert client.post(url, {"action": "confirm"}).status_code == 409
    run_jobs()

    change = PolicyChange.objects.get()
    assert (change.status, change.done, change.total) == ("ready", 5, 5)
    assert change.counts == [
        {"effect": "tightens", "before": "green", "after": "yellow", "buildings": 3},
        {"effect": "review", "before": "yellow", "after": "green", "buildings": 1},
    ]
    assert str(tilted[0].uuid) in client.get(url).text
    assert str(settled.uuid) in client.get(f"{url}?effect=review").text
    assert (Result.objects.count(), town.campaign.policies.count()) == (5, 1)

    client.post(url, {"action": "confirm"})
    run_jobs()
    assert [standing(building)[0] for building in tilted] == ["yellow"] * 3
    assert standing(settled) == ("yellow", "green", "milder")
    assert standing(red) == ("red", "red", "")
    assert Result.objects.last().data["policy"] == {"name": "Local", "version": 3}
    assert "the inspections were scored again" in client.get(url).text
    assert "1/60\xa0rad → <strong>1/100\xa0rad" in client.get(f"{town.url}settings/").text
    assert client.post(url, {"action": "confirm"}).status_code == 409
    assert not Job.objects.exists()


def test_going_back_to_the_old_values_relaxes_nothing(town):
    building = town.inspect(survey=TILTED)
    for tilt_rad in (0.01, 1 / 60):
        confirm_policy(change=previewed(town, tilt_yellow_rad=tilt_rad), actor=None)
        run_jobs()
    assert standing(building) == ("yellow", "green", "milder")


def test_a_reviewers_decision_outlives_a_change_that_brings_no_worse_news(town):
    building = town.inspect("red")
    decide(
        building=building,
        reviewer=town.user("reviewer"),
        revision=building.revision,
        kind="override",
        tag="yellow",
        reason="Propped.",
    )
    change = previewed(town)
    assert change.counts == []
    confirm_policy(change=change, actor=None)
    run_jobs()
    assert standing(building)[0] == "yellow"


def test_a_superseded_inspection_is_left_alone(town, small_pieces):
    mistaken = inspection(survey=TILTED)
    town.send(mistaken, inspection(), inspection())
    building = town.inspect(building=mistaken["building"], supersedes=mistaken["id"])
    change = previewed(town)
    assert change.counts == []
    confirm_policy(change=change, actor=None)
    run_jobs()
    assert standing(building)[0] == "green"
    assert Result.objects.filter(policy__version=3).count() == 3


def test_another_buildings_claim_to_supersede_it_does_not_count(town):
    tilted = inspection(survey=TILTED)
    town.send(tilted, inspection(supersedes=tilted["id"]))
    confirm_policy(change=previewed(town), actor=None)
    run_jobs()
    assert town.building(tilted).tag == "yellow"


def test_an_inspection_being_scored_at_that_moment_is_not_missed(town, monkeypatch):
    change, document = previewed(town), inspection(survey=TILTED)
    assess_all = results._assess_all

    def overtaken(*arguments):
        under_the_old_policy = assess_all(*arguments)
        monkeypatch.setattr(results, "_assess_all", assess_all)
        confirm_policy(change=change, actor=None)
        runner.drain(BULK)
        return under_the_old_policy

    monkeypatch.setattr(results, "_assess_all", overtaken)
    town.send(document)
    assert town.building(document).tag == "yellow"
    assert Result.objects.last().policy.version == 3


def test_only_one_piece_is_queued_at_a_time(town, small_pieces):
    town.send(*(inspection() for _ in range(7)))
    confirm_policy(change=previewed(town), actor=None)
    queued = []
    while not runner.drain(BULK, for_s=0):
        queued.append(Job.objects.filter(kind="rescore").count())
    assert max(queued) == 2
    assert Result.objects.filter(policy__version=3).count() == 7


def test_a_piece_that_runs_twice_counts_once(town, small_pieces):
    town.send(*(inspection(survey=TILTED) for _ in range(3)))
    change = propose(town)
    rival, job = PolicyChange.objects.get(), Job.objects.get()
    preview_policy([job])
    policy_preview.preview_next_piece(rival)
    run_jobs()
    change.refresh_from_db()
    assert (change.counts[0]["buildings"], change.moves.count()) == (3, 3)


def test_a_later_proposal_replaces_an_earlier_one(town):
    town.inspect(survey=TILTED)
    earlier = previewed(town)
    propose(town, margin_red=0.9)
    url = f"{town.api_url}policy-changes/{earlier.uuid}/confirmation/"
    assert town.api("coordinator").post(url).status_code == 409
    policy_preview.clear_discarded_previews()
    assert not PolicyMove.objects.exists()


def test_a_preview_that_fails_says_so(town, monkeypatch):
    monkeypatch.setattr(runner, "MAX_ATTEMPTS", 1)
    monkeypatch.setattr(policy_preview, "trial_results", lambda *given: 1 / 0)
    page = town.client().get(f"{town.url}settings/policy/{previewed(town).uuid}/")
    assert "The preview failed" in page.text


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({}, "__all__"),
        ({"name": " STANDARD ", "margin_red": "0.9"}, "name"),
        ({"margin_red": "2"}, "margin_red"),
        ({"yellows_for_red": "2,5"}, "yellows_for_red"),
        *(({"tilt_red_rad": text}, "tilt_red_rad") for text in ("", "nan", "1/0", "1,2,3", "-1")),
    ],
)
def test_a_wrong_value_is_named(town, changes, field):
    answer = town.client().post(f"{town.url}settings/policy/", as_shown(town, **changes))
    assert list(answer.context["form"].errors) == [field]


@pytest.mark.parametrize("typed", ["0.75", "0,75", " ,75", "3/4", "０．７５"])
def test_numbers_as_people_type_them(town, typed):
    town.client().post(f"{town.url}settings/policy/", as_shown(town, margin_red=typed))
    expected = town.campaign.policy.thresholds | {"margin_red": 0.75}
    assert PolicyChange.objects.get().thresholds == expected


def test_the_api(town):
    building, api = town.inspect(survey=TILTED), town.api("coordinator")
    changes = f"{town.api_url}policy-changes/"
    for wrong in ({"version": 9}, {"tilt": 1}, {"margin_red": "low"}, {"margin_red": 10**400}):
        answer = api.post(changes, {"name": "Local", "thresholds": wrong})
        assert [problem["path"] for problem in answer.json()["error"]["problems"]] == [*wrong]
    made = api.post(changes, {"name": "Local", "thresholds": THRESHOLDS})
    assert (made.status_code, made.json()["status"]) == (202, "previewing")
    run_jobs()
    url = f"{changes}{made.json()['id']}/"
    move = {"before": "green", "after": "yellow", "effect": "tightens"}
    assert api.get(url).json()["counts"] == [move | {"buildings": 1}]
    assert api.get(f"{url}moves/").json()["results"] == [move | {"building": str(building.uuid)}]
    assert api.get(f"{url}moves/?effect=review").json()["results"] == []
    assert api.post(f"{url}confirmation/").json()["version"] == 3
    assert api.delete(url).status_code == 409
    kept = {"name": "Local", "thresholds": {"tilt_yellow_rad": None, "margin_red": 0.9}}
    again = api.post(changes, kept).json()
    assert again["thresholds"]["tilt_yellow_rad"] == 0.01
    assert api.delete(f"{changes}{again['id']}/").status_code == 204
