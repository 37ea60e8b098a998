import re

import pytest
from django.urls import resolve
from drf_spectacular.generators import SchemaGenerator

from inspections.web.api.unknown_names import HEADER, documented_parameters

STRICT = {"Prefer": "handling=strict"}


def test_a_misspelt_filter_is_named_in_the_answer_and_the_log(town, caplog):
    town.inspect("green")
    answer = town.api("viewer").get(f"{town.api_url}buildings/?tga=red&limit=5")
    assert (len(answer.json()["results"]), answer[HEADER]) == (1, "tga")
    assert "GET Buildings from town-viewer: unknown names were ignored: tga" in caplog.text


@pytest.mark.parametrize(
    "route",
    ["buildings/", "inspections/", "changes/", "review/", "audit/", "members/", "export/csv/"],
)
def test_a_strict_client_is_refused_by_name(town, route):
    api = town.api("coordinator")
    answer = api.get(f"{town.api_url}{route}?tga=red", headers=STRICT)
    assert answer.status_code == 400
    assert [each["path"] for each in answer.json()["error"]["problems"]] == ["tga"]
    answer = api.get(f"{town.api_url}{route}", headers=STRICT)
    assert (answer.status_code, answer["Preference-Applied"]) == (200, "handling=strict")
    assert HEADER not in answer


@pytest.mark.parametrize(
    ("preference", "status"),
    [
        ('wait=5, Handling = "strict"; note=1', 400),
        ("handling=lenient", 200),
        ("handling=lenient, handling=strict", 200),
        ("mishandling=strict", 200),
    ],
)
def test_the_preference_is_read_among_others(town, preference, status):
    assert (
        town.api().get("/api/v1/campaigns/?x", headers={"Prefer": preference}).status_code == status
    )


def test_any_names_fit_in_the_header(town):
    many = "&".join(f"z{number}{'ş' * 200}=" for number in range(20))
    answer = town.api().get(f"{town.api_url}buildings/?a%0D%0Ab=1&{many}")
    assert answer[HEADER].startswith("a%0D%0Ab, z0%C5%9F")
    assert len(answer[HEADER]) < 3100


def test_an_outsider_learns_nothing_from_a_misspelling(town):
    answer = town.api().get("/api/v1/campaigns/other/buildings/?tga=red", headers=STRICT)
    assert answer.status_code == 404


def test_every_route_knows_exactly_what_the_schema_describes(db, rf):
    paths = SchemaGenerator().get_schema(public=True)["paths"]
    examples = {"integer": "1", "string": "0b0f6c1e-6f1b-4a55-9d0b-3c1a8a5d7e11"}
    reads = {
        path: each["get"].get("parameters", []) for path, each in paths.items() if "get" in each
    }
    for path, parameters in reads.items():
        given = {each["name"]: examples.get(str(each["schema"].get("type"))) for each in parameters}
        view = resolve(
            re.sub(r"{(\w+)}", lambda name, given=given: given[name[1]], path)
        ).func.cls()
        view.request, view.kwargs = rf.get("/"), {}
        described = {each["name"] for each in parameters if each["in"] == "query"}
        assert documented_parameters(view) == described, path
    assert len(reads) > 50
