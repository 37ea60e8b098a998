import io

import openpyxl

from inspections.imports.services.held_forms import give
from inspections.models.imports import HeldForm
from inspections.models.inspections import Inspection
from tests.inspections.imports.files import (
    changes,
    codes,
    collection,
    districts,
    feature,
    forms,
    refusal,
    run,
    square,
    stored,
)

HAZARDS = ("collapse", "leaning", "structural", "falling", "ground", "neighbour")
SOUND = dict.fromkeys(HAZARDS, "None") | {"inspected_at": "2026-03-01"}


def test_buildings_are_placed_whether_they_come_before_or_after(town):
    run(town, "lat,lon,district\n40.5,20.5,Wrong\n40.5,23,Hills\n")
    report = districts(
        town,
        square(20, 40, 1, province="P", ILCE_ADI="West"),
        square(21, 40, 1, province="P", ILCE_ADI="East"),
        feature("Point", [20, 40], ILCE_ADI="Dot"),
        square(25, 40, 1),
    )
    assert codes(report["rejected"]) == [(3, "not_an_area"), (4, "no_name")]
    run(town, "lat,lon\n40.5,21.5\n")
    assert stored("district__name") == ["West", "Hills", "East"]
    assert changes(districts(town, square(20, 40, 0.2, name="WEST"))) == (0, 1, 0)
    assert stored("district__name") == [None, "Hills", "East"]
    town.campaign.refresh_from_db()
    assert town.campaign.districts_revision == 2


def test_doubtful_districts_are_refused(town):
    run(town, "lat,lon\n40.5,20.5\n")
    for cause, content in {
        "swapped": collection(square(40, 20, 1, name="A")),
        "projected": collection(square(400_000, 4_000_000, 900, name="A")),
        "GeoJSON": "name\nA\n",
    }.items():
        assert cause in refusal(town, content, "--kind", "districts")


def typed(town, *forms):
    template = town.client().get(f"{town.url}imports/template/")
    book = openpyxl.load_workbook(io.BytesIO(b"".join(template.streaming_content)))
    keys = [cell.value.rpartition("[")[2][:-1] for cell in book.active[1]]
    for form in forms:
        book.active.append([form.get(key) for key in keys])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def test_forms_become_inspections_once_and_a_blank_is_unknown(town):
    run(town, "id,address\nA,Mill 1\nB,Mill 2\n")
    content = typed(
        town,
        SOUND | {"external_id": "A", "inspector": "Team 4"},
        SOUND | {"address": "MILL 2", "ground": None},
        SOUND | {"address": "Pond 9", "structural": "severe", "inspected_at": "25.03.2026 14:30"},
    )
    assert changes(forms(town, content, "--unmatched=add")) == (3, 0, 0)
    assert stored("address", "tag") == [("Mill 1", "green"), ("Mill 2", ""), ("Pond 9", "red")]
    assert changes(forms(town, content)) == (0, 0, 3)
    assert Inspection.objects.count() == 3


def test_a_doubtful_form_is_rejected(town):
    run(town, "id,address,lat,lon\nA,Mill 1,40,20\nB,Mill 1,40.001,20\n")
    faults = {
        "unknown_building": {"external_id": "Z"},
        "several_buildings": {"address": "Mill 1"},
        "other_building": {"external_id": "A", "latitude": 41, "longitude": 20},
        "swapped": {"latitude": 20, "longitude": 40},
        "no_building": {},
        "bad_choice": {"external_id": "A", "collapse": "maybe"},
        "bad_date": {"external_id": "A", "inspected_at": "01/02/2026"},
        "bad_form": {"external_id": "A", "tilt_rad": 9},
    }
    report = forms(town, typed(town, *(SOUND | fault for fault in faults.values())))
    assert codes(report["rejected"]) == list(enumerate(faults, 2))
    assert not Inspection.objects.exists()


def test_a_slip_in_the_number_does_not_tag_another_street(town):
    run(town, "id,address\nA,Mill Lane 1\n")
    rows = [SOUND | {"external_id": "A", "address": text} for text in ("Pond Rd 9", "1 mill ln")]
    assert codes(forms(town, typed(town, *rows))["rejected"]) == [(2, "other_address")]


def test_a_changed_heading_stops_the_forms(town):
    content = "address,inspected_at,gas leak\nMill 1,2026-03-01,severe\n"
    user = town.user("coordinator").username
    assert "gas leak" in refusal(town, content, "--kind=forms", "--user", user)


def test_like_forms_with_one_number_are_two_forms(town):
    """Without a register, two teams may each number their buildings from 1."""
    red = SOUND | {"external_id": "1", "structural": "severe"}
    content = typed(town, red | {"address": "Mill 1"}, red | {"address": "Pond 9"})
    assert codes(forms(town, content)["held"]) == [(3, "other_address")]
    give(held=HeldForm.objects.get(), actor=town.user("coordinator"), building=None)
    assert changes(forms(town, content)) == (0, 0, 2)
    assert stored("external_id", "address", "tag") == [
        ("1", "Mill 1", "red"),
        ("", "Pond 9", "red"),
    ]


def test_the_template_takes_the_answers_for_masonry_timber_and_steel(town):
    answers = {
        "out_of_plane": {"structure": "Masonry", "out_of_plane": "Severe"},
        "racking": {"structure": "Timber", "racking": "Moderate", "foundation_shift": "None"},
        "buckling": {"structure": "Steel", "buckling": "moderate", "connections": "severe"},
    }
    forms(town, typed(town, *(SOUND | row | {"address": key} for key, row in answers.items())))
    assert stored("tag") == ["red", "yellow", "red"]
    for inspection, row in zip(Inspection.objects.order_by("pk"), answers.values(), strict=True):
        given = {key: text.lower() for key, text in row.items() if key != "structure"}
        assert given.items() <= inspection.document["survey"]["hazards"].items()


def test_a_grade_is_its_number_or_its_label_and_is_one_form_either_way(town):
    cells = [3, "3", "3,0", "３", "3: Heavy", 0, "0: No damage", None, 2.5, 6, "III", "3-4", -3]
    rows = [SOUND | {"address": "Mill 1", "damage_grade": cell} for cell in cells]
    report = forms(town, typed(town, *rows))
    assert codes(report["rejected"]) == [(row, "bad_choice") for row in range(10, 15)]
    assert [each.survey.damage_grade for each in Inspection.objects.order_by("pk")] == [3, 0, None]


def test_a_template_of_the_first_release_gives_the_ids_that_it_gave_then(town):
    keys = (
        *("quaketag_id", "external_id", "name", "address", "latitude", "longitude", "inspected_at"),
        *("inspector", "structure", "storey_count", "access", *HAZARDS, "other", "tilt_rad"),
        *("settlement_m", "verdict", "reason", "posted_tag", "restrictions", "notes"),
    )
    row = ",,,Mill 1,,,2026-03-01,Team 4,Masonry,2,full,None,none,Moderate,none,none,none,none,0.01"
    row += ",,,,Yellow,,"
    assert changes(forms(town, ",".join(f"Heading [{k}]" for k in keys) + f"\n{row}\n")) == (
        1,
        0,
        0,
    )
    inspection = Inspection.objects.get()
    assert str(inspection.uuid) == "6d74145d-878a-5ad5-99eb-d27f6b550353"
    assert str(inspection.building.uuid) == "9c7046a6-d12c-5dda-aa62-b4a5ed61372f"
    retyped = typed(town, dict(zip(keys, row.split(","), strict=True)))
    assert changes(forms(town, retyped)) == (0, 0, 1)
