"""NUL and half a surrogate pair, which PostgreSQL cannot store, wherever they come in."""

import json

import pytest
from django.core.management import CommandError, call_command

from inspections.lib.errors import Invalid
from inspections.lib.text import check_text
from inspections.models.inspections import Inspection
from tests.support.documents import inspection

broken = pytest.mark.parametrize("bad", ["\0", "\ud800", "\udfff"], ids=ascii)


def post(client, url, content, method="post"):
    return getattr(client, method)(url, json.dumps(content), content_type="application/json")


@broken
def test_only_the_broken_items_of_a_batch_are_refused(town, bad):
    faulty = {
        "inspected_at": inspection(inspected_at=f"2026-03-01{bad}09:00:00"),
        "building.a?": inspection(building={f"a{bad}": None}),
        "building.b?": inspection(building={f"b{bad}": 1}),
        "building.owner": inspection(building={"owner": bad}),
        "notes": inspection(notes=bad),
        "survey.storeys[0].members[0].label": inspection(
            survey={"storeys": [{"level": 1, "members": [{"kind": "column", "label": bad}]}]}
        ),
    }
    sound = inspection("red", notes="\\u0000 is text, and so is \N{HOUSE BUILDING}")
    answer = post(town.api(), f"{town.api_url}inspections/", [*faulty.values(), sound])
    *refused, stored = answer.json()["results"]
    assert [each["error"]["problems"][0]["path"] for each in refused] == list(faulty)
    assert ({each["status"] for each in refused}, stored["status"]) == ({400}, 201)
    assert Inspection.objects.get().notes == sound["notes"]


@broken
def test_a_serializers_body_is_checked_whole(town, bad):
    answer = post(town.api("coordinator"), town.api_url, {"name": "A", bad: [bad]}, "patch")
    assert (answer.status_code, "broken characters" in answer.text) == (400, True)


@broken
def test_a_command_names_the_argument(db, bad):
    with pytest.raises(CommandError, match="name: Expected plain text") as raised:
        call_command("add_campaign", "town", f"--name=a{bad}")
    assert raised.value.returncode == 2


def test_a_number_too_long_for_the_quick_check_hides_nothing():
    check_text({"a": 10**30})
    with pytest.raises(Invalid, match=r"b\[1\]"):
        check_text({"a": 10**30, "b": ["", "\0"]})
