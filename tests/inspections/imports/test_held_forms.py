import pytest

from inspections.models.buildings import Building
from inspections.models.imports import HeldForm
from inspections.models.inspections import Inspection
from tests.inspections.imports.files import changes, codes, form_rows, forms, live, run, undo
from tests.support.town import run_jobs

REGISTER = "id,address\nA,1 Mill Lane\nB,2 Mill Lane\n"


def settle(town, held, **choice):
    url = f"{town.api_url}held-forms/{held.uuid}/settlement/"
    answer = town.api("coordinator").post(url, choice)
    run_jobs()
    return answer.status_code


def test_a_doubtful_form_tags_nothing_and_is_held_once(town):
    run(town, REGISTER)
    content = form_rows(
        ("A", "2 Mill Lane", "green"), ("Z", "2 Mill Ln", "yellow"), ("", "9 Pond Road", "red")
    )
    for _ in range(2):
        held = codes(forms(town, content)["held"])
        assert held == [(2, "other_address"), (3, "other_number"), (4, "no_match")]
    assert live("tag") == ["", ""]
    listed = town.api("coordinator").get(f"{town.api_url}held-forms/?status=held").json()
    assert [each["tag"] for each in listed["results"]] == ["green", "yellow", "red"]
    page = town.client().get(f"{town.url}imports/held-forms/")
    assert [held.tag for held, _ in page.context["rows"]] == ["red", "yellow", "green"]
    for path in ("", "review/", "imports/"):
        assert "Red among them: 1." in town.client().get(town.url + path).text


def test_each_way_of_settling_is_harmless_twice_and_outlives_the_same_file(town):
    run(town, REGISTER)
    content = form_rows(
        ("A", "2 Mill Lane", "yellow"), ("N", "9 Pond Road", "red"), ("", "Nowhere 1", "green")
    )
    forms(town, content)
    slip, new, stray = HeldForm.objects.order_by("pk")
    a, b = map(str, live("uuid"))
    assert settle(town, slip) == settle(town, slip, building=b, new_building=True) == 400
    for _ in range(2):
        assert settle(town, slip, building=b) == 200
        assert settle(town, new, new_building=True) == 200
        assert settle(town, stray, set_aside="A practice form") == 200
    assert settle(town, slip, building=a) == settle(town, slip, set_aside="No") == 409
    report = forms(town, content)
    assert (changes(report), codes(report["rejected"])) == ((0, 0, 2), [(4, "set_aside")])
    assert live("external_id", "tag") == [("A", ""), ("B", "yellow"), ("N", "red")]
    assert "data-held-forms" not in town.client().get(town.url).text
    assert settle(town, stray, building=a) == 200
    assert live("tag")[0] == "green"


def test_a_held_form_finds_its_building_once_the_register_has_it(town):
    run(town, REGISTER)
    content = form_rows(("C", "9 Pond Road", "red"))
    forms(town, content)
    run(town, "id,address\nC,9 Pond Rd\n")
    assert changes(forms(town, content)) == (1, 0, 0)
    assert HeldForm.objects.get().building == Building.objects.get(tag="red")


def test_a_forms_number_goes_to_its_building_and_leaves_with_an_undo(town):
    run(town, "address\n1 Mill Lane\n")
    content = form_rows(("7", "1 Mill Ln", "green"), ("8", "1 Mill Lane", "green"))
    assert codes(forms(town, content, "--dry-run")["held"]) == [(3, "other_number")]
    assert not HeldForm.objects.exists()
    report = forms(town, content)
    assert live("external_id", "tag") == [("7", "green")]
    assert undo(town, report) == []
    assert live("external_id", "tag") == [("", "")]
    assert settle(town, HeldForm.objects.get(status="undone"), new_building=True) == 409
    assert len(forms(town, content)["held"]) == HeldForm.objects.filter(status="held").count() == 1


def test_the_order_of_day_and_month_is_the_columns(town):
    def dates(*cells):
        rows = "".join(f"Mill {n},{cell}\n" for n, cell in enumerate(cells))
        return codes(forms(town, f"address,inspected_at\n{rows}")["rejected"])

    assert dates("03/02/2023", "25/02/2023", "02/26/2023") == [(2, "bad_date")]
    assert dates("03/02/2023", "02/26/2023") == []
    assert Inspection.objects.filter(inspected_at__date="2023-03-02").count() == 1


class TestSharedInputs:
    @pytest.fixture
    def imported(self, town, reference_data):
        return lambda name: forms(town, (reference_data / f"inputs/forms-{name}.csv").read_bytes())

    def test_a_new_number_twice(self, imported):
        assert imported("new-number-twice")["added"] == 3
        found = set(live("external_id", "inspection_count", "tag"))
        assert found == {("N-17", 2, "red"), ("N-18", 1, "green")}

    def test_a_number_of_another_street(self, town, imported, reference_data):
        run(town, (reference_data / "inputs/headings-propertyname-numberoffloors.csv").read_bytes())
        assert [each["row"] for each in imported("number-other-street")["held"]] == [2, 3]
        assert live("tag", "inspection_count") == [("", 0), ("", 0), ("green", 1), ("", 0)]

    def test_a_placard_with_no_verdict(self, imported):
        imported("placard-no-verdict")
        found = [row[1:] for row in sorted(live("address", "tag", "posted_tag", "needs_posting"))]
        assert found == [(tag, tag, False) for tag in ("red", "yellow", "green")]

    def test_dates_with_the_day_first(self, imported):
        imported("day-first-dates")
        days = [str(each.inspected_at.date()) for each in Inspection.objects.order_by("pk")]
        assert days == ["2023-02-03", "2023-02-25", "2023-02-11", "2023-02-14"]
        assert [tag for _, tag in sorted(live("address", "tag"))] == ["red", *["green"] * 3]

    def test_tilt_as_a_fraction(self, imported):
        imported("tilt-fraction")
        found = Inspection.objects.order_by("pk")
        assert [each.survey.hazards.tilt_rad for each in found] == [0.02, 0.05, 0.005, 0.02]
        assert [each.building.tag for each in found] == ["yellow", "red", "green", "yellow"]
