import json

import pytest

from inspections.people.services.teams import create_team

ODD_VALUES = [
    None,
    True,
    -1,
    10**400,
    float("nan"),
    "",
    "a\0",
    "\ud800",
    "x" * 999,
    [[]],
    {"": {}},
]
BODIES = {
    ("POST", "/api/v1/campaigns/"): {
        "slug": "new",
        "name": "New",
        "time_zone": "UTC",
        "language": "en",
        "options": {},
    },
    ("PATCH", "{campaign}"): {"contact": "", "second_language": "tr"},
    ("POST", "{campaign}policy-changes/"): {"name": "N", "thresholds": {"margin_red": 0.9}},
    ("POST", "{campaign}invitations/"): {"role": "viewer", "team": None, "places": 1, "note": ""},
    ("PUT", "{campaign}teams/{team}/"): {"name": "N"},
    ("PATCH", "{campaign}members/{member}/"): {"role": "viewer", "team": None},
    ("PUT", "/api/v1/account/"): {"name": "N"},
}


def spoilt(body):
    yield from ODD_VALUES
    yield body | {"\ud800\0": 1}
    for key, good in body.items():
        inner = spoilt(good) if isinstance(good, dict) else ODD_VALUES
        yield from (body | {key: value} for value in inner)


@pytest.mark.parametrize(("method", "route"), BODIES)
def test_odd_values_are_taken_or_refused(town, method, route):
    team = create_team(campaign=town.campaign, name="North", actor=None)
    url = route.format(campaign=town.api_url, team=team.pk, member=town.user("viewer").pk)
    api, good = town.api("coordinator"), BODIES[method, route]
    assert api.generic(method, url, json.dumps(good), "application/json").status_code < 300
    for body in spoilt(good):
        answer = api.generic(method, url, json.dumps(body), "application/json")
        assert answer.status_code in (200, 201, 202, 400), ascii(body)[:200]
