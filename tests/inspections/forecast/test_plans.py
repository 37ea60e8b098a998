import pytest
from django.utils import timezone

from inspections.dispatch import services as dispatch
from inspections.forecast.plans import proposing
from inspections.forecast.plans.confirming import undo_plan
from inspections.models.buildings import Building
from inspections.models.dispatch import DayPlan
from inspections.sync.selectors import field_buildings, worklist
from tests.inspections.dashboard.builders import add, add_many, at, team
from tests.inspections.forecast.towns import confirmed, planned, stops_of, streets, tag_by_side
from tests.support.town import Town, run_jobs


@pytest.fixture
def teams(town):
    return team(town, "Alpha"), team(town, "Beta")


def held(town):
    return dict(town.campaign.buildings.exclude(team=None).values_list("pk", "team"))


def as_planned(plan):
    return {pk: team for team, ids in stops_of(plan).items() for pk in ids}


def post(town, plan, action, **fields):
    plan.refresh_from_db()
    body = {"action": action, "revision": plan.revision} | fields
    return town.client().post(plan.get_absolute_url(), body)


def test_essential_buildings_come_first_and_a_team_keeps_to_its_districts(town, teams):
    west = streets(town)[0].district
    station = add(town, **at(30.9, 40.51, use="emergency"))
    rounds = stops_of(planned(town, *teams, kept={teams[0]: [west.pk]}))
    assert rounds[teams[1].pk][0] == station.pk
    assert Building.objects.filter(pk__in=rounds[teams[0].pk], district=west).count() == 10
    assert not held(town)


def test_rounds_follow_the_damage_and_the_people(town, teams):
    east = streets(town, occupants=2)[1].district
    crowded = add(town, **at(30.901, 40.501, occupants=400))
    first = town.campaign.buildings.order_by("pk")[:40]
    tag_by_side(Building.objects.filter(pk__in=first))
    [ids] = stops_of(planned(town, teams[0])).values()
    assert crowded.pk in ids
    assert Building.objects.filter(pk__in=ids, district=east, tag="").count() == 9


def test_only_what_waits_is_planned(town, teams):
    free, unplaced, own = add_many(town, [at(1, 1), {"address": "Mill"}, at(1, 1, team=teams[0])])
    others = [
        *({"tag": "green"}, {"visit": "no_access"}, {"stage": "demolished"}, {"team": teams[1]}),
        *({"merged_into": free}, {"retired_at": timezone.now()}),
        {"team": teams[0], "assignee": town.user("inspector")},
    ]
    add_many(town, [at(1, 1, **each) for each in others])
    plan = planned(town, teams[0])
    assert as_planned(plan).keys() == {free.pk, unplaced.pk, own.pk}
    assert town.client().get(f"{plan.get_absolute_url()}?team={teams[0].pk}").status_code == 200
    assert own.pk not in as_planned(planned(town, teams[0], includes_held=False))


def test_a_plan_is_adjusted_confirmed_once_and_undone(town, teams):
    streets(town, 60)
    alpha, beta = (each.pk for each in teams)
    client = town.client()
    url = client.post(f"{town.url}dispatch/plans/", {"teams": [alpha, beta], "size": 5})["Location"]
    assert b"data-poll" in client.get(url).content
    run_jobs()
    plan = DayPlan.objects.get()
    first = stops_of(plan)
    post(town, plan, "drop", team=beta)
    assert list(stops_of(plan)) == [alpha]
    post(town, plan, "reset")
    post(town, plan, "remove", team=alpha, building=first[alpha][:1])
    post(town, plan, "move", team=alpha, to=beta, building=first[alpha][1:2])
    post(town, plan, "swap", team=alpha, to=beta)
    rounds = stops_of(plan)
    assert rounds[beta] == first[alpha][2:]
    assert sorted(rounds[alpha]) == sorted([*first[beta], first[alpha][1]])

    foreign = team(Town("other")).pk
    for slip in ({"building": []}, {"to": ""}, {"to": foreign}, {"revision": 1}):
        fields = {"team": beta, "to": alpha, "building": rounds[beta]} | slip
        assert post(town, plan, "move", **fields).status_code == 400
    assert post(town, plan, "confirm", revision=1).status_code == 400
    assert (stops_of(plan), held(town)) == (rounds, {})

    assert post(town, plan, "confirm").status_code == post(town, plan, "confirm").status_code == 302
    assert held(town) == as_planned(plan)
    assert {each.team_id: each.building_ids for each in plan.assignments.all()} == rounds
    assert plan.assignments.count() == 2
    assert post(town, plan, "drop", team=beta).status_code == 400

    seen = Building.objects.get(pk=rounds[beta][0])
    town.inspect("red", building={"id": str(seen.uuid)})
    assert client.post(f"{url}undo/", {"reason": ""}).status_code == 400
    page = client.post(f"{url}undo/", {"reason": "Wrong day"}, follow=True)
    assert b"to keep later work: 1" in page.content
    assert held(town) == {seen.pk: beta}


@pytest.mark.parametrize(
    "change", ["visited", "reassigned", "merged", "retired", "demolished", "no team"]
)
def test_what_changed_since_it_was_shown_leaves_the_plan_and_nothing_is_assigned(
    town, teams, change
):
    streets(town, 10)
    plan = planned(town, *teams, size=1)
    alpha, beta = stops_of(plan).items()
    changed = Building.objects.filter(pk__in=alpha[1])
    {
        "visited": lambda: changed.update(visit="no_access"),
        "reassigned": lambda: changed.update(team=team(town, "Gamma")),
        "merged": lambda: changed.update(merged_into=add(town)),
        "retired": lambda: changed.update(retired_at=timezone.now()),
        "demolished": lambda: changed.update(stage="demolished"),
        "no team": teams[0].delete,
    }[change]()
    assert b"have left the plan: 1" in post(town, plan, "confirm").content
    assert (stops_of(plan), plan.assignments.count()) == (dict([beta]), 0)
    assert post(town, plan, "confirm").status_code == 302
    assert plan.assignments.get().building_ids == beta[1]


def test_a_large_plan_is_assigned_by_a_worker_and_its_undo_restores_earlier_teams(
    town, teams, monkeypatch
):
    streets(town, 40, team=teams[0])
    before = held(town)
    monkeypatch.setattr(dispatch, "BATCH_SIZE", 15)
    plan = confirmed(town, *teams)
    assert held(town) == before
    run_jobs()
    assert held(town) == before | as_planned(plan)
    assert sorted(plan.assignments.values_list("taken_from_others", flat=True)) == [0, 10]
    undo_plan(plan=plan, actor=town.user("coordinator"), reason="Rain")
    run_jobs()
    assert held(town) == before


def test_the_tablet_hears_of_its_rounds_order_though_the_team_held_the_buildings(town, teams):
    buildings = streets(town, 12, team=teams[0])
    member = town.user("inspector").memberships.get()
    member.team = teams[0]

    def order():
        rows = field_buildings(buildings, member, "http://localhost/")
        assert {row["id"]: row["stamp"] for row in rows} == worklist(member)[0]
        places = {row["round_place"]: each.pk for row, each in zip(rows, buildings, strict=True)}
        return [places[place] for place in sorted(places.keys() - {None})]

    stamps = worklist(member)[0]
    plan = confirmed(town, teams[0], size=5)
    assert order() == stops_of(plan)[teams[0].pk]
    assert sum(stamps[id] != stamp for id, stamp in worklist(member)[0].items()) == 5
    undo_plan(plan=plan, actor=town.user("coordinator"), reason="Rain")
    assert order() == []


def test_a_tablet_downloads_its_round_before_the_teams_other_buildings(town, teams):
    uuids = {each.pk: each.uuid for each in streets(town, 12, team=teams[0])}
    member = town.user("inspector").memberships.get()
    member.team = teams[0]
    stops = stops_of(confirmed(town, teams[0], size=5))[teams[0].pk]
    pressing = [id for id, stamp in worklist(member)[0].items() if stamp.endswith("team")]
    assert len(pressing) == 12
    assert pressing[:5] == [uuids[pk] for pk in stops]


def test_bad_choices_are_refused_and_good_ones_remembered(town, teams):
    east = streets(town, 4)[1].district
    client, url, alpha = town.client(), f"{town.url}dispatch/plans/", teams[0].pk
    for body in ({"size": 5}, {"teams": alpha, "size": 0}, {"teams": 10**9, "size": 5}):
        assert client.post(url, body).status_code == 400
    client.post(url, {"teams": alpha, "size": 7, f"districts-{alpha}": east.pk})
    form = client.get(url).context["form"]
    assert form["size"].value() == 7
    assert [(row["ticked"], row["districts"]) for row in form.rows()] == [
        (True, [(east.pk, "East")]),
        (False, []),
    ]


def test_a_plan_that_is_never_confirmed_is_discarded(town, teams):
    streets(town, 4)
    kept = confirmed(town, teams[0])
    planned(town, teams[1])
    DayPlan.objects.update(created_at=timezone.now() - 2 * dispatch.PREVIEW_KEPT_FOR)
    proposing.discard_old_plans()
    assert DayPlan.objects.get() == kept
