from datetime import timedelta

import pytest

from inspections.dispatch import selectors, services
from inspections.models.dispatch import Assignment
from inspections.people.services.teams import remove_team
from tests.inspections.dashboard.builders import add, add_many, team
from tests.inspections.dispatch.test_dispatch import give, teams


def preview(town, query="", **fields):
    answer = town.client().post(f"{town.url}dispatch/{query}", {"preview": "on", **fields})
    assert answer.status_code == 302
    return answer.url


@pytest.mark.parametrize("query", ["?view=38,37,16", "?utm_source=mail", "?"])
def test_what_is_no_filter_does_not_widen_the_choice(town, query):
    add_many(town, [{}, {"tag": "green"}, {"team": team(town, "B")}])
    client, url = town.client(), f"{town.url}dispatch/{query}"
    assert 'action="?assigned=no&amp;work=any"' in client.get(url).text
    client.post(url, {"to": f"team-{team(town, 'A').pk}"})
    assert teams(town) == ["A", None, "B"]


def test_exactly_the_buildings_that_were_shown_are_assigned_and_only_once(town):
    client, alpha = town.client(), team(town, "A")
    add_many(town, [{}, {"team": team(town, "B")}, {"team": alpha}])
    url = preview(town, "?work=any", to=f"team-{alpha.pk}")
    page = client.get(url).text
    assert "Assign 3 buildings to A?" in page
    assert "other teams or people: 1" in page
    assert "<li>B: 1</li>" in page
    add(town)
    assert teams(town) == [None, "B", "A", None]
    for _ in range(2):
        assert client.post(url, {"most_taken": 1}).url == f"{town.url}dispatch/?work=any"
    assert teams(town) == ["A", "A", "A", None]
    assert town.campaign.audit.filter(action="buildings.assigned").count() == 1


@pytest.mark.parametrize("batch_size", [1, 2000])
def test_it_is_shown_again_if_it_would_now_take_more_from_others(town, monkeypatch, batch_size):
    monkeypatch.setattr(services, "BATCH_SIZE", batch_size)
    add_many(town, [{}, {}])
    url = preview(town, to=f"team-{team(town, 'A').pk}")
    give(town, team=team(town, "B"))
    page = town.client().post(url, {"most_taken": 0})
    assert (page.status_code, "<li>B: 2</li>" in page.text) == (400, True)
    assert Assignment.objects.get(recipient="A").made_at is None


def test_a_team_that_was_removed_since_the_preview_takes_nothing_back(town):
    alpha = team(town, "A")
    add(town, team=team(town, "B"))
    url = preview(town, "?q=", to=f"team-{alpha.pk}")
    remove_team(team=alpha, actor=None)
    assert town.client().post(url, {"most_taken": 1}).status_code == 400
    assert teams(town) == ["B"]


def test_taking_back_counts_only_what_somebody_holds(town):
    add_many(town, [{}, {"team": team(town)}])
    assert "Take back 1 building?" in town.client().get(preview(town, "?q=", take_back="")).text


@pytest.mark.parametrize(("limit", "warned"), [(1, False), (2, True)])
def test_a_tablet_that_would_overflow_is_warned_of(town, monkeypatch, limit, warned):
    monkeypatch.setattr(selectors, "MAX_ASSIGNED", 3)
    alpha, person = team(town), town.user("inspector")
    person.memberships.update(team=alpha)
    add_many(town, [{"team": alpha}, {"team": alpha}, {}, {}])
    for to in (f"team-{alpha.pk}", f"person-{person.pk}"):
        page = town.client().get(preview(town, to=to, limit=limit)).text
        assert ("would have 4 buildings" in page) == warned
    assert give(town, team=alpha, limit=limit + 2).overfills_tablet == warned


def test_only_unconfirmed_previews_are_discarded(town, monkeypatch):
    monkeypatch.setattr(services, "PREVIEW_KEPT_FOR", timedelta(0))
    add(town)
    preview(town, to=f"team-{team(town, 'A').pk}")
    made = give(town, team=team(town, "B"))
    services.discard_old_previews()
    assert Assignment.objects.get().uuid == made.id
