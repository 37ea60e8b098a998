from django.core.management import call_command
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.plumbing import ComponentRegistry
from jsonschema import Draft202012Validator
from openapi_spec_validator import OpenAPIV31SpecValidator

from tests.scoring.builders import FLAWLESS_P25
from tests.support.documents import inspection


def test_the_schema_is_valid_and_leaves_nothing_undescribed(tmp_path):
    call_command("spectacular", validate=True, fail_on_warn=True, file=str(tmp_path / "api.yml"))
    assert "/api/v1/campaigns/{slug}/inspections/" in (tmp_path / "api.yml").read_text()


def test_the_served_schema_passes_openapi_spec_validator(client):
    errors = OpenAPIV31SpecValidator(client.get("/api/schema/").json()).iter_errors()
    assert [str(error) for error in errors] == []


def test_what_is_sent_and_read_back_meets_the_schema(town, client):
    schema = client.get("/api/schema/").json()
    column = {"kind": "column", "count": 8, "damage": "II", "size_x_mm": 400, "size_y_mm": 400}
    survey = {"storey_count": 1, "height_m": 3, "plan_x_m": 10, "plan_y_m": 10, "p25": FLAWLESS_P25}
    sent = inspection(survey=survey | {"storeys": [{"level": 1, "members": [column]}]})
    town.send(sent)
    stored = town.api().get(f"{town.api_url}inspections/{sent['id']}/").json()
    building = town.api().get(f"{town.api_url}buildings/{sent['building']['id']}/").json()
    for name, value in {
        "InspectionDocument": sent,
        "Inspection": stored,
        "Building": building,
    }.items():
        validator = Draft202012Validator(schema | {"$ref": f"#/components/schemas/{name}"})
        assert [error.message for error in validator.iter_errors(value)] == []


def test_an_unknown_address_answers_in_the_one_error_format(town):
    answer = town.api().get(f"{town.api_url}buildings/12/")
    assert answer.status_code == 404
    assert answer.json() == {
        "error": {
            "code": "not_found",
            "message": "There is nothing at this address.",
            "problems": [],
        }
    }


def test_every_component_is_a_valid_json_schema(db, client):
    components = client.get("/api/schema/").json()["components"]["schemas"]
    meta = Draft202012Validator(Draft202012Validator.META_SCHEMA)
    assert [name for name, schema in components.items() if not meta.is_valid(schema)] == []


def test_no_two_types_share_a_name(monkeypatch):
    """The later would silently be described as the earlier."""
    fields_by_name, register = {}, ComponentRegistry.register_on_missing

    def noting(registry, component):
        schema = component.schema or {}
        fields = frozenset(schema.get("properties", schema.get("enum", ())))
        fields_by_name.setdefault(component.name, set()).add(fields)
        register(registry, component)

    monkeypatch.setattr(ComponentRegistry, "register_on_missing", noting)
    components = SchemaGenerator().get_schema(public=True)["components"]["schemas"]
    for name, schema in components.items():
        if "properties" in schema:
            fields_by_name.setdefault(name, set()).add(frozenset(schema["properties"]))
    assert "Survey" in fields_by_name
    assert {name: sorts for name, sorts in fields_by_name.items() if len(sorts) > 1} == {}
