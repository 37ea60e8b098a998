import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.imports.readers.personal import looks_personal
from inspections.imports.services import uploads
from inspections.imports.services.writer import BuildingWriter
from inspections.models.campaigns import Campaign
from tests.inspections.imports.files import refusal, run
from tests.support.town import run_jobs

REGISTER = "address,Owner,x1,roof\n1 Mill Lane,Kim Oda,kim@example.org,tile\n"


@pytest.mark.parametrize(
    "heading",
    [
        *("OWNER_NAME", "ownerName", "Phone 2", "E-mail", "Contact", "SSN", "MALİK", "Adı Soyadı"),
        *("T.C. Kimlik No", "Cep Tel.", "E-Posta", "Mal Sahibi", "所有者名", "電話番号", "ﾒｰﾙ"),
    ],
)
def test_a_heading_gives_it_away(heading):
    assert looks_personal(heading, ["something"])


@pytest.mark.parametrize(
    "values",
    [
        ["a@example.org", "-", "n/a"],
        ["+90 532 000 00 00", "0532 000 00 01"],
        ["０９０-0000-0000"],
        ["(202) 555-0100"],
        ["000-12-3456"],
        [10000000146],
        ["1234 5678 9018"],
        ["Ayşe Yılmaz", "Deniz Er"],
        ["佐藤 一", "森 二"],
    ],
)
def test_values_give_it_away(values):
    assert looks_personal("x", values)


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("Ownership", ["public"]),
        ("owner_type", ["company"]),
        ("Mobile home", ["yes", "no"]),
        ("Resident", [4, 12]),
        ("Bina Kimlik No", ["123456789"]),
        ("Hotel", ["Grand"]),
        ("居住者数", ["約10"]),
        ("built", ["01.02.1999", "1999-02-01"]),
        ("parcel", [10000000147, 123456789012]),
        ("road", ["Mehmet Akif Caddesi", "John Street"]),
        ("zemin", ["kaya", "kil"]),
    ],
)
def test_what_describes_a_building_is_not_proposed(heading, values):
    assert not looks_personal(heading, values)


def private_now():
    return Campaign.objects.get().private_attributes


def draft(town):
    file = SimpleUploadedFile("register.csv", REGISTER.encode())
    actor = town.user("coordinator")
    return uploads.upload(campaign=town.campaign, actor=actor, kind="buildings", file=file)


@pytest.mark.parametrize("ticked", [["Owner", "x1"], ["x1", "roof"], []])
def test_the_pages_choice_holds_before_the_first_row_is_stored(town, monkeypatch, ticked):
    client, url = town.client(), draft(town).get_absolute_url()
    page = client.get(url)
    assert page.context["form"]["private"].value() == ["Owner", "x1"]
    assert page.text.count(" checked>") == 2
    insert, seen = BuildingWriter.insert, []
    monkeypatch.setattr(
        BuildingWriter, "insert", lambda *given: (seen.append(private_now()), insert(*given))
    )
    client.post(url, {"column_address": "address", "private": ticked, "start": ""})
    run_jobs()
    assert seen == [ticked]
    assert "personal data" not in client.get(url).text


def test_the_api_only_names_them(town):
    api, url = town.api("coordinator"), f"{town.api_url}imports/{draft(town).uuid}/"
    assert api.get(f"{url}preview/").json()["personal"] == ["Owner", "x1"]
    api.post(f"{url}start/")
    run_jobs()
    assert "personal data: Owner, x1." in " ".join(api.get(url).json()["report"]["notices"])
    assert private_now() == []


def test_the_command_names_them_and_takes_a_choice(town):
    assert "personal data: Owner, x1." in " ".join(run(town, REGISTER, "--dry-run")["notices"])
    run(town, REGISTER, "--dry-run", "--private", "owner")
    assert "no column “onwer”" in refusal(town, REGISTER, "--private", "onwer")
    assert private_now() == []
    assert "personal data: x1." in " ".join(run(town, REGISTER, "--private", "owner")["notices"])
    assert private_now() == ["Owner"]
    as_name = run(town, REGISTER, "--dry-run", "--column", "name=Owner")
    assert "which every member sees: Owner." in " ".join(as_name["notices"])
