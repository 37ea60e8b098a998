from itertools import permutations
from unittest.mock import Mock

import pytest

from inspections.buildings.services import correct_details
from inspections.core.services.withdrawal import withdraw
from inspections.imports.readers import staging
from inspections.imports.services import journal, paper_forms, reverting, running, undoing
from inspections.imports.services.held_forms import give
from inspections.imports.services.writer import BuildingWriter
from inspections.management.commands import import_buildings
from inspections.models.buildings import Building, District
from inspections.models.imports import HeldForm, Import, ImportedBuilding, ImportedForm
from inspections.models.inspections import Inspection
from tests.inspections.imports.files import (
    changes,
    collection,
    districts,
    form_rows,
    forms,
    live,
    run,
    square,
    undo,
)
from tests.support.town import run_jobs

RIGHT = "id,address,lat,lon,floors,district\nA,Mill 1,40.5,20.5,2,Old\nB,Mill 2,40.6,20.5,3,Old\n"
WRONG = (
    "id,address,lat,lon,floors,district,owner\nA,Mill 1,40.5001,20.5,9,New,X\n"
    "B,Mill 2,40.6,20.5,9,New,Y\nC,Pond 1,40.7,20.5,9,New,Z\nD,Pond 2,40.8,20.5,9,New,Z\n"
)


def everything():
    outlines = list(District.objects.order_by("pk").values_list("pk", "name", "geometry"))
    return live("uuid", *journal.DETAILS, "search_text", "tag"), outlines


def numbered(number):
    return Building.objects.get(external_id=number)


def correct(town, number, **details):
    correct_details(building=numbered(number), user=town.user("coordinator"), details=details)


def as_the_first_release_left_it():
    ImportedBuilding.objects.all().delete()
    ImportedForm.objects.all().delete()
    for source in Import.objects.all():
        source.districts.all().delete()
        source.report["version"] = 1
        source.save()


def test_a_register_is_undone_and_either_file_imports_properly_afterwards(town):
    run(town, RIGHT)
    before, report = everything(), run(town, WRONG)
    api, url = town.api("coordinator"), f"{town.api_url}imports/{report['id']}/"
    size = api.get(f"{url}undo/").json()["size"]
    assert (size["buildings_added"], size["buildings_changed"]) == (2, 2)
    assert api.post(f"{url}undo/", {"reason": " "}).status_code == 400
    assert undo(town, report) == []
    assert (everything(), api.get(url).json()["status"]) == (before, "undone")
    assert changes(run(town, RIGHT, "--dry-run")) == (0, 0, 2)
    assert changes(run(town, WRONG)) == (2, 2, 0)
    assert api.post(f"{url}undo/", {"reason": "Again"}).status_code == 200
    assert live("storey_count") == [9] * 4
    assert town.campaign.audit.filter(action="import.undone").count() == 1


@pytest.mark.parametrize("release", [1, 2])
def test_later_work_is_skipped_and_listed(town, release):
    run(town, RIGHT)
    report = run(town, WRONG + "E,Pond 3,40.9,20.5,9,New,Z\n")
    if release == 1:
        as_the_first_release_left_it()
    correct(town, "B", name="Bakery")
    correct(town, "D", name="Dairy")
    town.inspect("red", building={"id": str(numbered("C").uuid), "name": ""})
    skipped = sorted(undo(town, report))
    assert skipped == [("Bakery", "changed"), ("Dairy", "changed"), ("Pond 1", "inspected")]
    download = town.client().get(f"{town.url}imports/{report['id']}/report/?skipped").getvalue()
    assert f"{numbered('C').uuid},Pond 1,Inspected since" in download.decode()
    assert live("external_id", "storey_count") == [("A", 2), ("B", 9), ("C", 9), ("D", 9)]


def test_what_a_later_import_lists_stays_until_that_is_undone_too(town):
    first, second = run(town, WRONG), run(town, RIGHT)
    assert undo(town, first) == [("Mill 1", "listed"), ("Mill 2", "listed")]
    assert live("external_id", "storey_count") == [("A", 2), ("B", 3)]
    assert undo(town, second) == []
    assert live("pk") == []


def test_imports_undone_last_first_leave_nothing(town):
    reports = [run(town, content) for content in (RIGHT, RIGHT, WRONG)]
    assert [undo(town, report) for report in reversed(reports)] == [[], [], []]
    assert everything() == ([], [])


def test_an_export_brings_back_its_buildings_after_an_undo(town):
    report = run(town, RIGHT)
    export = b"".join(town.client().get(f"{town.url}export/csv/").streaming_content)
    before = live("uuid", "external_id", "district__name")
    undo(town, report)
    again = run(town, export)
    assert live("uuid", "external_id", "district__name") == before
    assert (undo(town, again), live("pk")) == ([], [])


def test_a_large_undo_is_a_job_that_goes_on_after_a_kill(town, monkeypatch):
    monkeypatch.setattr(undoing, "AT_ONCE_BUILDINGS", 3)
    monkeypatch.setattr(undoing, "BUILDINGS_A_BATCH", 2)
    run(town, WRONG)
    source, retire = Import.objects.get(), reverting.retire_buildings
    undoing.undo_import(source=source, actor=town.user("coordinator"), reason="Wrong file")
    assert (source.status, len(live("pk"))) == ("undoing", 4)

    def dying(buildings, actor):
        retire(buildings, actor)
        if not live("pk"):
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(reverting, "retire_buildings", dying)
        undoing.carry_out(import_id=source.pk)
    assert "Added buildings to retire: 2" in town.client().get(source.get_absolute_url()).text
    run_jobs()
    assert (Import.objects.get().status, live("pk")) == ("undone", [])


@pytest.mark.parametrize("killed", [False, True])
def test_a_command_that_was_cut_short_is_undone(town, monkeypatch, killed):
    monkeypatch.setattr(staging, "BATCH_SIZE", 2)
    monkeypatch.setattr(import_buildings, "shown_name", lambda name: "register.csv")
    insert = BuildingWriter.insert

    def dying(writer, new):
        if Building.objects.exists():
            raise KeyboardInterrupt
        insert(writer, new)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(BuildingWriter, "insert", dying)
        run(town, WRONG)
    if killed:
        Import.objects.update(status="running")
        assert changes(run(town, WRONG)) == (4, 0, 0)
    assert undo(town, {"id": Import.objects.get().uuid}) == []
    assert everything() == ([], [])


def test_districts_are_corrected_by_another_import_and_each_is_undone(town):
    run(town, RIGHT + "C,Hill 1,45,20.5,1,Hills\n")
    states = [everything()]
    first = districts(town, square(20, 40, 0.55, name="Old"), square(20, 40.55, 1, name="0417"))
    assert live("district__name") == ["Old", "0417", "Hills"]
    states.append(everything())
    second = districts(town, square(20, 40.55, 1, name="North"))
    assert "replace them: 0417" in second["notices"][0]
    assert [each.name for each in District.objects.all()] == ["Hills", "North", "Old"]
    assert live("district__name") == ["Old", "North", "Hills"]
    for report in (second, first):
        assert (undo(town, report), everything()) == ([], states.pop())


def test_a_district_that_was_redrawn_since_is_left(town):
    first = districts(town, square(20, 40, 1, name="West"), square(21, 40, 1, name="East"))
    districts(town, square(20, 40, 0.9, name="West"))
    run(town, "lat,lon\n40.5,20.5\n40.5,21.5\n")
    assert undo(town, first) == [("West", "changed")]
    assert live("district__name") == ["West", None]


@pytest.mark.parametrize("release", [1, 2])
def test_forms_are_withdrawn_and_import_again(town, release):
    town.user("coordinator").memberships.update(also_reviews=True)
    content = form_rows(("1", "Mill 1", "red"), ("2", "Mill 2", "green"))
    for _ in range(2):
        report = forms(town, content)
        assert sorted(live("external_id", "tag")) == [("1", "red"), ("2", "green")]
        if release == 1 and Inspection.objects.count() == 2:
            as_the_first_release_left_it()
        again = forms(town, content)
        assert changes(again) == (0, 0, 2)
        assert undo(town, report) == [("Mill 1", "listed"), ("Mill 2", "listed")]
        assert sorted(live("external_id", "tag")) == [("1", "red"), ("2", "green")]
        assert (undo(town, again), live("pk")) == ([], [])


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_a_form_stays_while_any_import_lists_it(town, order):
    town.user("coordinator").memberships.update(also_reviews=True)
    files = ["12", "23", "24"]
    reports = [forms(town, form_rows(*((n, f"Mill {n}", "red") for n in f))) for f in files]
    for done, index in enumerate(order, 1):
        undo(town, reports[index])
        listed = {number for each in order[done:] for number in files[each]}
        assert sorted(live("external_id", "tag")) == [(number, "red") for number in sorted(listed)]


def test_a_form_withdrawn_while_a_later_import_reads_it_is_stored_again(town, monkeypatch):
    content, store = form_rows(("1", "Mill 1", "green")), paper_forms._store
    first = forms(town, content)

    def overtaken(source, batch):
        undo(town, first)
        store(source, batch)

    monkeypatch.setattr(paper_forms, "_store", overtaken)
    assert (changes(forms(town, content)), live("tag")) == ((1, 0, 0), ["green"])


@pytest.mark.parametrize("given", [False, True])
def test_a_held_form_stays_while_a_later_import_lists_it(town, given):
    run(town, RIGHT)
    content = form_rows(("A", "Mill 2", "green"))
    first, second = forms(town, content), forms(town, content)
    if given:
        give(held=HeldForm.objects.get(), actor=town.user("coordinator"), building=numbered("B"))
    assert [why for _, why in undo(town, first)] == ["listed"]
    assert HeldForm.objects.get().status == ("given" if given else "held")
    assert live("tag") == ["", "green" if given else ""]
    assert (undo(town, second), live("tag")) == ([], ["", ""])
    assert HeldForm.objects.get().status != "held"


@pytest.mark.parametrize("kind", ["buildings", "forms", "districts"])
def test_an_import_that_was_killed_counts_what_both_runs_did(town, monkeypatch, kind):
    monkeypatch.setattr(import_buildings, "shown_name", lambda name: "file")
    run(town, RIGHT)
    content, counts, notices = {
        "buildings": (WRONG, (2, 2, 0), []),
        "forms": (form_rows(("A", "", "red"), ("9", "Pond 9", "red")), (2, 0, 0), ["forms: 1"]),
        "districts": (
            collection(square(20, 40, 0.55, name="Old"), square(20, 40.55, 1, name="North")),
            (1, 1, 0),
            ["district: 1"],
        ),
    }[kind]
    options = [f"--kind={kind}", "--user", town.user("coordinator").username]
    options += ["--unmatched=add"] * (kind == "forms")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(running, "_unfinished", Mock(side_effect=KeyboardInterrupt))
        run(town, content, *options)
    Import.objects.filter(status="stopped").update(status="running")
    report = run(town, content, *options)
    stored = Import.objects.get(uuid=report["id"]).report["counts"]
    assert changes(report) == changes(stored) == counts
    assert all(text in " ".join(report["notices"]) for text in notices)


def test_a_coordinator_who_may_not_review_relaxes_nothing_even_before_scoring(town):
    content = form_rows(("1", "Mill 1", "red"), ("2", "Mill 2", "green"))
    report = run(town, content, "--kind=forms", "--user", town.user("coordinator", "ayla").username)
    assert undo(town, report) == [("Mill 1", "tagged")]
    assert live("tag", "review_reason") == [("red", "taken_back")]


def test_a_form_that_a_person_moved_stays_where_it_was_put(town):
    run(town, RIGHT)
    content = form_rows(("A", "", "green"))
    report, actor = forms(town, content), town.user("coordinator")
    withdraw(inspection=Inspection.objects.get(), actor=actor, reason="B", move_to=numbered("B"))
    assert undo(town, report) == [("Mill 1", "changed")]
    assert changes(forms(town, content)) == (0, 0, 1)
    assert live("tag") == ["", "green"]


def test_what_cannot_be_undone_says_why(town):
    old = districts(town, square(20, 40, 1, name="West"))
    as_the_first_release_left_it()
    draft = town.campaign.imports.create(kind="buildings")
    for id, cause in ((old["id"], "earlier version"), (draft.uuid, "finished")):
        answer = town.api("coordinator").post(f"{town.api_url}imports/{id}/undo/", {"reason": "x"})
        assert (answer.status_code, cause in answer.text) == (409, True)
