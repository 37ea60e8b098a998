import json

from playwright.sync_api import expect

from scoring import Survey, assess, parse_survey
from tests.browser.form.actions import (
    answer_rapid,
    choose,
    count,
    field,
    fill,
    go_to,
    press,
    save,
    unfold,
)
from tests.scoring.builders import (
    FLAWLESS_P25,
    NO_HAZARDS,
    REINFORCEMENT,
    columns,
    p25_building,
    varied_surveys,
)

OWN_HAZARDS = dict.fromkeys(
    ("connections", "out_of_plane", "racking", "foundation_shift", "buckling"), "none"
)
RAPID = {
    "structure": "rc",
    "access": "full",
    "hazards": NO_HAZARDS
    | {"other": "moderate", "tilt_rad": 0.01, "settlement_m": 0.1}
    | OWN_HAZARDS,
    "damage_grade": 2,
}
AS_BUILT = {
    "storey_count": 1,
    "height_m": 3.2,
    "plan_x_m": 20,
    "plan_y_m": 10,
    "p25": FLAWLESS_P25
    | {
        "critical_level": 1,
        "angle_deg": 20,
        "short_columns": {"share": 0.2, "height_ratio": 0.5},
        "overhang": {"facades": 2, "perimeter_beams": False},
        "pounding": {"type": "unequal", "eccentric": True, "slabs_level": False},
    },
}
OSCILLATOR = {"period_s": 0.3, "yield_coefficient": 0.4, "ultimate_ductility": 3}
DETAILED = {
    "site": {"sds_g": 0.8, "sd1_g": 0.4},
    "seismic_index": {"irregularity": 0.9, "age": 0.95},
    "aftershock": {"record": "wave_l", "scale": 0.5, **OSCILLATOR},
}
JUDGEMENT = {"tag": "red", "reason": "Şüpheli 柱"}
SECTION = {"size_x_mm": 400, "size_y_mm": 500, "reinforcement": REINFORCEMENT | {"hook_deg": 135}}
WALL = {
    "direction": "y",
    "boundary_columns": 2,
    "failure_mode": "flexure",
    "size_x_mm": 200,
    "size_y_mm": 3000,
    "strength_kn": 900,
    "ductility_index": 1.5,
}
CRACKED = {
    "label": "W-3",
    "damage": "II",
    "cracks": {"flexural_mm": 0.3, "shear_mm": 0},
    "signs": ["cover_crushed", "bars_exposed"],
}


def schema_leaves(schema, definitions, path=()):
    if "$ref" in schema:
        return schema_leaves(definitions[schema["$ref"].rpartition("/")[2]], definitions, path)
    inner = [*schema.get("anyOf", ()), *schema.get("oneOf", ()), schema.get("items")]
    found = [schema_leaves(each, definitions, path) for each in inner if each]
    found += [
        schema_leaves(each, definitions, (*path, key))
        for key, each in schema.get("properties", {}).items()
    ]
    below = {leaf for leaves in found for leaf in leaves if leaf != path}
    return below or {path}


def leaves(value, path=()):
    if isinstance(value, list):
        return set().union(*(leaves(each, path) for each in value))
    if isinstance(value, dict):
        return set().union(*(leaves(each, (*path, key)) for key, each in value.items()))
    return {path}


def test_every_field_of_the_survey_can_be_entered(bench):
    page = bench.open()
    fill(page, ("survey",), {"structure": "other", "hazards": OWN_HAZARDS, "damage_grade": 1})
    unfold(page, "Tilt and settlement")
    fill(page, ("survey",), RAPID)
    go_to(page, "members")
    count(page, 0, "I", 8)
    cell_row = ("storeys", 0, "rows", 1)
    count(page, 1, "II", 1)
    press(page, "Describe one")
    fill(page, (*cell_row, "described", 0), CRACKED)
    fill(page, (*cell_row, "member"), WALL)
    go_to(page, "p25")
    fill(page, ("survey",), AS_BUILT)
    go_to(page, "detailed")
    press(page, "Define a column type")
    fill(page, ("column_types", 0), SECTION)
    choose(page, "storeys", 0, "rows", 0, "column_type", 1)
    fill(page, ("storeys", 0), {"height_m": 3.2, "weight_kn": 2400})
    field(page, "survey", "aftershock").check()
    fill(page, ("survey",), DETAILED)
    go_to(page, "tag")
    unfold(page, "Your judgement")
    fill(page, ("survey", "judgement"), JUDGEMENT)
    save(page)

    members = [columns(8, "I", **SECTION), {"kind": "wall", **WALL, **CRACKED}]
    storey = {"level": 1, "height_m": 3.2, "weight_kn": 2400, "members": members}
    entered = bench.saved["document"]["survey"]
    assert entered == RAPID | AS_BUILT | DETAILED | {"judgement": JUDGEMENT, "storeys": [storey]}
    assert assess(parse_survey(entered))["tag"] == "red"

    go_to(page, "detailed")
    fill(page, ("survey", "aftershock"), {"scale": "", "pga_g": 0.2})
    schema = Survey.model_json_schema()
    left_over = schema_leaves(schema, schema["$defs"]) - leaves([entered, bench.survey])
    assert {path[0] for path in left_over} == {"options"}, "only the campaign sets the options"


def counted(survey):
    """A survey with its like members merged, so that the order of the rows does not matter."""
    plain = parse_survey(survey).model_dump(exclude={"options"})
    storeys = {}
    for storey in plain.pop("storeys"):
        counts = {}
        for member in storey.pop("members"):
            if not any(width is not None for width in (member["cracks"] or {}).values()):
                member["cracks"] = None
            number, key = member.pop("count"), json.dumps(member)
            counts[key] = counts.get(key, 0) + number
        storeys[storey["level"]] = storey, counts
    return plain, storeys


def test_a_correction_starts_from_exactly_the_earlier_survey(bench):
    surveys = varied_surveys(300, seed=11)
    script = """async (text) => {
        const { newDraft, toInspection } = await import("/static/field/form/index.js");
        const through = (previousSurvey) => {
            const draft = newDraft({ building: {}, supersedes: "earlier", previousSurvey });
            return toInspection(JSON.parse(JSON.stringify(draft))).survey;
        };
        return JSON.stringify(JSON.parse(text).map(through));
    }"""
    again = json.loads(bench.page.evaluate(script, json.dumps(surveys)))
    for before, after in zip(surveys, again, strict=True):
        assert counted(after) == counted(before)


def test_a_new_inspection_keeps_how_it_is_built_and_nothing_that_was_seen(bench):
    earlier = p25_building(
        columns(10, "0"), columns(2, "IV", signs=["bars_exposed"]), judgement=JUDGEMENT
    )
    bench.open(previousSurvey=earlier)
    unseen = {"kind": "column", "count": 12, "size_x_mm": 400, "size_y_mm": 400}
    kept = {key: earlier[key] for key in AS_BUILT}
    assert bench.survey == kept | {"storeys": [{"level": 1, "members": [unseen]}]}


def test_a_draft_of_version_1_still_opens(bench):
    row = {"member": {"kind": "column"}, "counts": {"I": {"typed": "4"}}, "described": []}
    draft = {
        "version": 1,
        "id": "i",
        "building": {},
        "supersedes": None,
        "inspected_at": "t",
        "step": "members",
        "level": 1,
        "column_types": [],
        "undo": [],
        "survey": {"structure": "rc", "hazards": NO_HAZARDS},
        "storeys": [{"level": 1, "rows": [row | {"expected": 6}]}],
    }
    save(bench.open(draft=draft))
    members = bench.saved["document"]["survey"]["storeys"][0]["members"]
    assert members == [columns(4, "I"), {"kind": "column", "count": 2}]


def test_the_servers_refusals_lead_to_their_fields(bench):
    page = bench.open()
    answer_rapid(page)
    go_to(page, "members")
    press(page, "Storey above")
    count(page, 0, "0", 5)
    count(page, 3, "II", 7)
    save(page)
    problems = [
        {"path": "survey.storeys[0].members[1].count", "message": "Too many beams."},
        {"path": "survey.hazards.tilt_rad", "message": "No such tilt."},
        {"path": "building.latitude", "message": "Expected at most 90."},
    ]
    bench.reopen(problems=problems)
    refusals = page.locator(".problem-list li")
    expect(refusals.first).to_contain_text("Storey 2 › Beams › Class II")
    expect(refusals.last).to_contain_text("building.latitude")

    press(refusals.nth(1), "Go there")
    expect(field(page, "survey", "hazards", "tilt_rad")).to_be_focused()
    expect(field(page, "survey", "hazards", "tilt_rad", "problem")).to_have_text("No such tilt.")
    press(refusals.first, "Go there")
    page.keyboard.type("3")
    expect(refusals).to_have_count(2)
    assert bench.survey["storeys"][0]["members"][1]["count"] == 3
