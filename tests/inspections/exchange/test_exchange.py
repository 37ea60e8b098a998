"""Two campaigns in one database stand for two laptops."""

import json
import random
from contextlib import suppress
from io import BytesIO
from uuid import uuid4
from zipfile import ZipFile

import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.buildings.services import set_stage
from inspections.core import abridging
from inspections.core.documents import PhotoNote
from inspections.core.services import standing
from inspections.core.services.buildings import set_search_text_and_district
from inspections.core.services.decisions import decide, record_posting, undo_decision, undo_posting
from inspections.core.services.withdrawal import withdraw
from inspections.exchange import writing
from inspections.lib.errors import Refusal
from inspections.models.buildings import Building
from inspections.models.decisions import Decision, Posting
from inspections.photos.services import announce_photos, store_photo
from inspections.review.services import merge
from inspections.review.unmerging import unmerge
from tests.inspections.core.test_long_history import assert_stored_as_derived
from tests.support.documents import inspection
from tests.support.photos import picture
from tests.support.town import Town, run_jobs

PARTS = ("inspections", "photos", "postings", "decisions", "corrections")


@pytest.fixture
def tents(town):
    other = Town("other")
    for each in (town, other):
        each.campaign.memberships.filter(user=each.user("coordinator")).update(also_reviews=True)
    return town, other


def saved(town, number=1):
    file = BytesIO()
    writing.write_exchange(
        file, campaign=town.campaign, actor=town.user("coordinator"), number=number
    )
    return file.getvalue()


def posted(town, content, named=""):
    url = f"{town.api_url}exchange/?named={named}"
    return town.api("coordinator").post(url, content, content_type="application/zip")


def carry(source, target, content=None):
    answer = posted(target, content or saved(source), source.campaign.slug)
    assert answer.status_code == 200, answer.text
    run_jobs()
    return answer.json()


def news(report):
    return {part: report[part]["stored"] for part in PARTS if report[part]["stored"]}


def live(town, uuid):
    record = town.campaign.buildings.get(uuid=uuid)
    return record.merged_into or record


def rule(town, uuid, tag, kind="override", **more):
    building = live(town, uuid)
    return decide(
        building=building,
        reviewer=town.user("reviewer"),
        revision=building.revision,
        kind=kind,
        tag=tag,
        reason="Seen.",
        **more,
    )


def registered(town, **details):
    building = Building(campaign=town.campaign, **details)
    set_search_text_and_district(town.campaign, [building])
    building.save()
    return building


def with_photo(town, document):
    id, stored = uuid4(), town.campaign.inspections.get(uuid=document["id"])
    announce_photos(inspection=stored, photos=[PhotoNote(id=str(id))])
    store_photo(photo=stored.photos.get(uuid=id), content=picture(), actor=stored.inspector)


def test_each_act_arrives_once_under_its_author_and_does_not_echo(tents):
    north, south = tents
    north.send(document := inspection("red", building={"name": "Mill"}, posted_tag="red"))
    with_photo(north, document)
    id = document["building"]["id"]
    early = saved(north)
    decision = rule(north, id, "yellow", restrictions="Keep off the stairs.")
    record_posting(building=live(north, id), user=north.user("inspector"), tag="yellow")

    report = carry(north, south)

    assert news(report) == {"inspections": 1, "photos": 1, "postings": 1, "decisions": 1}
    assert report["warnings"] == report["refusals"] == report["stricter_there"] == []
    there = live(south, id)
    assert (there.name, there.tag, there.posted_tag, there.review_reason) == (
        "Mill",
        "yellow",
        "yellow",
        "",
    )
    copy = there.decisions.get()
    for name in ("uuid", "reviewer", "created_at", "restrictions"):
        assert getattr(copy, name) == getattr(decision, name)
    assert there.inspections.get().inspector == north.user("inspector")
    photo = south.campaign.photos.get()
    assert store_photo(photo=photo, content=picture(), actor=photo.inspection.inspector) is False
    assert news(carry(north, south)) == news(carry(north, south, early)) == {}
    assert news(carry(south, north)) == {}
    assert live(south, id).tag == "yellow"


def test_a_decision_does_not_settle_the_other_tents_red(tents):
    north, south = tents
    id = north.inspect("red").uuid
    south.inspect("red", building=id)
    rule(north, id, "green")
    carry(north, south)
    carry(south, north)
    assert live(north, id).tag == live(south, id).tag == "red"


def test_a_decision_does_not_settle_what_was_scored_after_it(tents):
    north, south = tents
    id = north.inspect("yellow").uuid
    north.send(inspection("red", building=id), scored=False)
    rule(north, id, "green")
    carry(north, south)
    assert live(north, id).tag == live(south, id).tag == "red"


def test_a_green_falls_with_an_inspection_that_the_other_tent_withdrew_earlier(tents):
    north, south = tents
    id = north.inspect("red").uuid
    north.send(wrong := inspection("green", building=id))
    carry(north, south)
    mistaken = north.campaign.inspections.get(uuid=wrong["id"])
    withdraw(inspection=mistaken, actor=mistaken.inspector, reason="Next door.")
    rule(south, id, "green")
    from_north, from_south = saved(north), saved(south)
    carry(north, south, from_north)
    carry(south, north, from_south)
    assert live(north, id).tag == live(south, id).tag == "red"


def test_only_a_reviewer_here_or_a_reviewing_importer_relaxes_a_tag(tents):
    north, south = tents
    south.campaign.memberships.update(also_reviews=False)
    relaxed, tightened, withdrawn = (north.inspect(tag).uuid for tag in ("red", "green", "red"))
    rule(north, relaxed, "green")
    rule(north, tightened, "red")
    withdraw(
        inspection=live(north, withdrawn).inspections.get(),
        actor=north.user("reviewer"),
        reason="Slip.",
    )

    [refusal] = carry(north, south)["refusals"]
    assert refusal["building"] == str(relaxed)
    assert "town-reviewer is no reviewer" in refusal["error"]["message"]
    assert [live(south, id).tag for id in (relaxed, tightened, withdrawn)] == ["red"] * 3

    south.campaign.memberships.create(user=north.user("reviewer"), role="reviewer")
    carry(north, south)
    assert [live(south, id).tag for id in (relaxed, tightened, withdrawn)] == ["green", "red", ""]


def test_one_register_imported_twice_gives_one_building_until_it_is_unmerged(tents):
    north, south = tents
    ours, theirs = (registered(each, external_id="R-1", address="5 Alder St") for each in tents)
    clashing = registered(north, external_id="R-2", address="7 Alder St")
    registered(south, external_id="R-2", address="90 Quince Rd")
    north.inspect("red", building=ours.uuid)
    north.inspect("green", building=clashing.uuid)
    south.inspect("green", building=theirs.uuid)
    carry(north, south)
    carry(south, north)
    assert live(north, theirs.uuid) == ours
    tags = south.campaign.buildings.live().values_list("address", "tag")
    assert sorted(tags) == [("5 Alder St", "red"), ("7 Alder St", "green"), ("90 Quince Rd", "")]

    duplicate = south.campaign.buildings.get(uuid=ours.uuid)
    unmerge(duplicate=duplicate, reviewer=south.user("reviewer"), reason="Two blocks.")
    carry(north, south)
    carry(south, north)
    for each in tents:
        assert (live(each, ours.uuid).tag, live(each, theirs.uuid).tag) == ("red", "green")


def test_photos_are_shared_out_and_an_owed_one_stays_owed(tents, monkeypatch):
    north, south = tents
    monkeypatch.setattr(writing, "PHOTOS_A_FILE", 2)
    north.send(document := inspection())
    for _ in range(3):
        with_photo(north, document)
    assert news(carry(north, south, saved(north, 0))) == {"inspections": 1}
    assert south.campaign.photos.filter(received_at=None).count() == 3
    assert news(carry(north, south, saved(north, 2))) == {"photos": 1}
    assert news(carry(north, south, saved(north, 1))) == {"photos": 2}
    assert north.api("coordinator").get(f"{north.api_url}exchange/3/").status_code == 404


def edited(content, change):
    changed = BytesIO()
    with ZipFile(BytesIO(content)) as old, ZipFile(changed, "w") as new:
        for name in old.namelist():
            new.writestr(f"unpacked/{name}", change(old.read(name)))
    return changed.getvalue()


def test_an_unknown_author_gets_an_account_that_opens_nothing(tents):
    north, south = tents
    north.inspect("red")
    carry(
        north, south, edited(saved(north), lambda text: text.replace(b"town-inspector", b"guest"))
    )
    guest = User.objects.get(username="guest")
    assert south.campaign.inspections.get().inspector == guest
    assert not (guest.has_usable_password() or guest.memberships.exists())


def test_what_cannot_be_carried_is_told(tents):
    north, south = tents
    strict = north.inspect("green", building={"name": "Mill"})
    north.campaign.buildings.filter(pk=strict.pk).update(tag="yellow")
    north.send(document := inspection("red"))
    south.send(document | {"notes": "Another visit."})
    north.campaign.time_zone = "Asia/Tokyo"
    upload = {"file": SimpleUploadedFile("north.zip", saved(north)), "named": "town"}
    page = south.client().post(f"{south.url}exchange/", upload).text
    for words in ("Stricter on the other laptop", "Mill", "another time zone", "under one id"):
        assert words in page


def test_a_wrong_file_is_refused_and_a_bad_history_holds_up_no_other(tents):
    north, south = tents
    north.inspect("green", building={"name": "Mill"})
    north.inspect("red")
    good = saved(north)
    for content, named, words in (
        (b"id,address\n", "town", "not a file from another laptop"),
        (good[:-40], "town", "cut short"),
        (good, "", "belongs to the campaign town"),
        (edited(good, lambda t: t.replace(b'"version":1', b'"version":2')), "town", "newer"),
        (edited(good, lambda t: t.replace(b'"is_demo":false', b'"is_demo":true')), "town", "demo"),
    ):
        answer = posted(south, content, named)
        assert (answer.status_code, words in answer.text) == (400, True), words
    assert not south.campaign.buildings.exists()

    report = carry(north, south, edited(good, lambda text: text.replace(b'"Mill"', b"[]")))
    assert "buildings[0].details.name" in json.dumps(report["refusals"])
    assert list(south.campaign.buildings.values_list("tag", flat=True)) == ["red"]


def act_by_chance(town, ids, chance):
    buildings = list(town.campaign.buildings.filter(uuid__in=ids).order_by("uuid"))
    one, other = chance.sample(buildings, 2)
    tag = chance.choice(["green", "yellow", "red"])
    user = town.user(chance.choice(["inspector", "reviewer"]))
    why = {"reason": "Slip."}

    def any_of(model):
        return chance.choice(model.objects.filter(building__in=buildings).order_by("pk") or [None])

    visit = chance.choice(town.campaign.inspections.order_by("pk"))
    decision, posting, reviewer = any_of(Decision), any_of(Posting), town.user("reviewer")
    acts = [
        lambda: town.inspect(tag, building=one.uuid, posted_tag=chance.choice([None, tag])),
        lambda: town.inspect(tag, building=visit.building.uuid, supersedes=str(visit.uuid)),
        lambda: rule(town, one.uuid, tag),
        lambda: rule(town, one.uuid, "", "remove"),
        lambda: rule(town, visit.building.uuid, "", "accept", inspection_id=visit.uuid),
        lambda: record_posting(building=live(town, one.uuid), user=user, tag=tag),
        lambda: withdraw(inspection=visit, actor=user, **why),
        lambda: (
            town.campaign.slug == "town"
            and withdraw(inspection=visit, actor=user, move_to=one, **why)
        ),
        lambda: decision and undo_decision(decision=decision, actor=reviewer, **why),
        lambda: posting and undo_posting(posting=posting, actor=user, **why),
        lambda: merge(survivor=one, duplicate=other, reviewer=reviewer, **why),
        lambda: unmerge(duplicate=one, reviewer=reviewer, **why),
        lambda: set_stage(building=one, user=user, stage=chance.choice(["repaired", "demolished"])),
    ]
    with suppress(Refusal):
        chance.choice(acts)()
    run_jobs()


@pytest.mark.parametrize("seed", [3, 8])
def test_whatever_each_tent_does_both_reach_the_same_tags(tents, seed, monkeypatch):
    monkeypatch.setattr(standing, "LONG", 2)
    monkeypatch.setattr(abridging, "RECENT", 1)
    north, south = tents
    chance, files = random.Random(seed), []
    ids = sorted(uuid4() for _ in range(3))
    for id, tag in zip(ids, ("green", "yellow", "red"), strict=True):
        north.inspect(tag, building=id)
    carry(north, south)
    for _ in range(5):
        source, target = chance.sample(tents, 2)
        for _ in range(3):
            act_by_chance(source, ids, chance)
        files.append((source, target, saved(source)))
        carry(*chance.choice(files))
    for source, target in (tents, tents[::-1], tents):
        carry(source, target)

    def tags(town):
        return [(live(town, id).tag, live(town, id).posted_tag) for id in ids]

    assert tags(north) == tags(south)
    for building in Building.objects.live():
        assert_stored_as_derived(building)
    assert news(carry(south, north)) == {}
