"""The tablet's placard is the server's, whether or not the server has heard of the last visit."""

from datetime import datetime

from inspections.sync.field_bundle import current_bundle
from tests.browser.field import tablet
from tests.support.placards import STORIES, Telling

PLACARDS = """async ([base, cases]) => {
    const [{placardOf}, {assess}, {state}] = await Promise.all(
        ["data/placard", "scoring/index", "data/state"].map((name) => import(`${base}${name}.js`)),
    );
    const queued = (document) => ({
        id: document.id, kind: "inspection", state: "queued", document,
        provisional: {tag: assess(document.survey, state.setup.definition).tag},
    });
    return cases.map(([held, unsent]) => placardOf({...held, records: unsent.map(queued)}));
}"""


def test_the_tablet_prints_what_the_server_does(page, site, town):
    api, cases, expected = town.api(), {}, {}

    def held(telling):
        found = api.get(f"{town.api_url}field/buildings/", {"id": telling.id}).json()["buildings"]
        return found[0] if found else {"inspections": []}

    for name, story in STORIES.items():
        *earlier, last = story.events
        telling = Telling(town).tell(earlier)
        before = held(telling)
        after = held(telling.tell([last]))
        cases[name, "synced"] = [after, []]
        if "how" in last:
            cases[name, "offline"] = [before, telling.documents[-1:]]
        if all("how" in event for event in story.events):
            cases[name, "offline all day"] = [{"inspections": []}, telling.documents]
        # The first release kept no basis, and only the last inspection's answers.
        if name != "still weak after a rapid look":
            cases[name, "first release"] = [after | {"placard": None}, []]
        expected[name] = api.get(f"{town.api_url}buildings/{telling.id}/placard/").json()

    tablet.open_app(page, site)
    placards = page.evaluate(PLACARDS, [current_bundle().url_of("field/"), [*cases.values()]])

    for (name, how), placard in zip(cases, placards, strict=True):
        facts, story = expected[name], STORIES[name]
        said = [placard["tag"], placard["restrictions"], placard["meaning"], *placard["notes"]]
        wanted = [facts["tag"], facts["restrictions"], facts["sentences"][1]]
        assert said == wanted + facts["sentences"][4:], (name, how)
        assert datetime.fromisoformat(placard["date"]) == datetime.fromisoformat(facts["date"])
        unconfirmed = "offline" in how and story.tag == "green"
        assert placard["provisional"] is (facts["provisional"] or unconfirmed), (name, how)
