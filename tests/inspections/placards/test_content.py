"""The print, the API and the public page say the same. The tablet: test_placard_agrees.py."""

import pytest
from django.test import Client
from django.utils import translation

from inspections.placards.restrictions import restrictions_on
from inspections.placards.selectors import placard_of
from inspections.placards.wording import NOTES, TAG_WORDING
from tests.inspections.buildings.pages import words
from tests.support.documents import inspection
from tests.support.placards import BRIEFLY, FROM_PAPER, SHOP, STORIES, STREET, Telling

EVERY_STORY = STORIES | {"a red placard on a paper form": FROM_PAPER}
OPTIONAL = [
    *(NOTES[key] for key in ("exterior_only", "no_access", "decided_green")),
    *(NOTES[key] for key in ("vulnerable_as_built", "vulnerable_ground")),
    *(wording["meaning"] for wording in TAG_WORDING.values()),
]


@pytest.mark.parametrize("story", EVERY_STORY.values(), ids=EVERY_STORY)
def test_a_placard_says_the_same_everywhere(town, story):
    building = Telling(town).tell(story.events).building

    facts = town.api().get(f"{town.api_url}buildings/{building.uuid}/placard/").json()
    printed = words(town.client("viewer").get(f"{building.get_absolute_url()}placard/"))
    public = words(Client().get(facts["public_url"]))

    assert (facts["tag"], facts["restrictions"]) == (story.tag, story.restrictions)
    assert facts["sentences"] == story.sentences
    for page in (printed, public):
        assert story.sentences[0] in page
        assert " ".join(story.sentences[1:]) in page
        assert {text for text in OPTIONAL if text in page} <= set(story.sentences)
        assert (NOTES["provisional"] in page) is facts["provisional"]
        assert facts["date"][:16].replace("T", " ") in page
    after_the_rules = printed.partition(story.sentences[-1])[2].partition("Town")[0].strip()
    listed = " • ".join(story.restrictions)
    assert after_the_rules == (listed and f"Restrictions {listed}")
    assert ("Restrictions apply" in public) is bool(story.restrictions)


@pytest.mark.parametrize("language", ["tr", "ja"])
def test_a_brief_entry_is_struck_from_a_red_in_any_language(language):
    with translation.override(language):
        briefly = translation.gettext(BRIEFLY)

    assert briefly != BRIEFLY
    assert restrictions_on("red", f"{briefly} {STREET}", "red") == STREET
    assert restrictions_on("yellow", briefly, "yellow") == briefly


def test_a_placard_posted_by_a_visit_still_to_be_scored_has_its_restrictions(town):
    document = inspection("red", posted_tag="red", restrictions=STREET)
    town.send(document, scored=False)

    assert placard_of(town.building(document)).restrictions == [STREET]


def test_a_reviewers_restrictions_do_not_slip_on_to_their_next_tag(town, rule):
    building = rule(town.inspect("red"), tag="yellow", restrictions=SHOP)
    accept_red = f"accept:{building.inspections.get().uuid}"

    def decide(ruling, restrictions):
        fields = {"revision": building.revision, "reason": "Worse.", "restrictions": restrictions}
        url = f"{town.url}review/{building.uuid}/"
        return town.client("reviewer").post(url, fields | {"ruling": ruling})

    for ruling in ("override:red", "override:green", accept_red):
        assert b"written for another tag. Reword" in decide(ruling, SHOP).content
    assert decide("override:red", STREET).status_code == 302
    assert placard_of(building).restrictions == [STREET]
