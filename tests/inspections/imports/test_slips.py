"""What keeps a wrong file, or a wrong column, from doing harm."""

from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.buildings.services import correct_details
from inspections.imports.services import uploads
from inspections.imports.services.preview import preview_of
from inspections.models.buildings import Building
from tests.inspections.imports.files import collection, form_rows, live, refusal, run, square, undo


def draft(town, content, kind="buildings"):
    file = SimpleUploadedFile("file", content.encode())
    actor = town.user("coordinator")
    return uploads.upload(campaign=town.campaign, actor=actor, kind=kind, file=file)


def notices(source):
    return [notice.code for notice in preview_of(source).notices]


def test_a_file_far_from_the_campaign_is_warned_of(town):
    report = run(town, "lat,lon\n40,20\n")
    for south, expected in ((40.1, False), (42, True)):
        files = {
            "buildings": f"lat,lon\n{south},20\n",
            "districts": collection(square(19, south, 3, name="A")),
            "forms": f"latitude,longitude,inspected_at\n{south},20,2026-03-01\n",
        }
        for kind, content in files.items():
            assert ("far_away" in notices(draft(town, content, kind))) == expected, kind
    assert "222 km" in run(town, files["buildings"], "--dry-run")["notices"][0]
    undo(town, report)
    assert notices(draft(town, files["buildings"])) == []


def test_the_template_is_no_register(town):
    labelled = "Adres [address],Tarih [inspected_at]\nMill 1,2026-03-01\n"
    for content in (labelled, form_rows(("1", "Mill 1", "red"))):
        assert "--kind forms" in refusal(town, content)
    url = draft(town, labelled).get_absolute_url()
    assert "Read it as paper forms" in town.client().get(url).text
    page = town.client().post(url, {"as_forms": ""}, follow=True)
    assert (page.context["source"].kind, page.context["preview"].usable) == ("forms", 1)


def test_columns_are_remembered_for_a_like_file_until_the_import_is_undone(town):
    content = "address,name,label\nMill 1,Mr Hay,Mill\n"
    report = run(town, content, "--column=name=label")
    again = draft(town, content + "Mill 2,Ms Rye,Barn\n")
    assert preview_of(again).columns["name"] == "label"
    assert notices(again) == ["remembered", "looks_personal"]
    assert draft(town, "address,name,floors\nPond 1,Barn,2\n").options == {}
    undo(town, report)
    assert draft(town, content).options == {}


def test_clearing_a_column_erases_what_it_gave_but_no_correction(town):
    content = "id,address,name,plot,zone\nA,Mill 1,Mr Hay,17,Z\nB,Mill 2,Ms Rye,18,Z\n"
    run(town, content, "--column=dwellings=plot", "--column=district=zone")
    building, user = Building.objects.get(external_id="B"), town.user("coordinator")
    correct_details(building=building, user=user, details={"name": "Barn"})
    choices = ("name=", "district=", "occupants=plot")
    report = run(town, content, *(f"--column={choice}" for choice in choices))
    fields = ("name", "district__name", "dwellings", "occupants")
    assert live(*fields) == [("", None, None, 17), ("Barn", None, None, 18)]
    undo(town, report)
    assert live(*fields) == [("Mr Hay", "Z", 17, None), ("Barn", "Z", 18, None)]
