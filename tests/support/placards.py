"""Histories of one building, each with what its placard must say wherever it is shown."""

from dataclasses import dataclass, field
from uuid import uuid4

from inspections.core.services.decisions import decide
from inspections.placards.wording import NOTES, TAG_WORDING, rules_of
from tests.scoring.builders import P25_BY_BAND, p25_building
from tests.support.documents import inspection

BRIEFLY, NO_GAS = "Enter only briefly, to collect belongings.", "Do not use gas or electricity."
SHOP, STREET = "Ground floor shop may open.", "Street closed."
INSIDE, LOCKED = {"access": "full"}, {"access": "none"}
WEAK = p25_building(p25=P25_BY_BAND["high_risk"])
WEAK_AT_BEST = INSIDE | {"p25": P25_BY_BAND["high_risk"] | {"ground_acceleration_g": 0.4}}
ON_BAD_GROUND = p25_building(p25={"liquefaction": "high", "groundwater_depth_m": 1})


def visit(tag, restrictions="", *, posted="as tagged", survey=INSIDE, how="again"):
    """`how`: "again" supersedes the last visit, "correct" keeps its date too, "apart" neither."""
    posted = tag if posted == "as tagged" else posted
    fields = {"tag": tag, "restrictions": restrictions, "posted_tag": posted, "survey": survey}
    return {"how": how, **fields}


def override(tag, restrictions=""):
    return {"kind": "override", "tag": tag, "restrictions": restrictions}


ACCEPT_LAST = {"kind": "accept"}


@dataclass
class Story:
    events: list
    tag: str
    restrictions: list = field(default_factory=list)
    notes: tuple = ()
    decided: bool = False

    @property
    def sentences(self):
        words = TAG_WORDING[self.tag]
        meaning = NOTES["decided_green"] if self.decided else words["meaning"]
        rules = [text for _kind, text in rules_of(self.tag)]
        return [words["heading"], meaning, *rules, *(NOTES[note] for note in self.notes)]


RED = visit("red", STREET)
LEFT_UP = visit("yellow", SHOP, posted="red")
STORIES = {
    "a milder visit leaves the red up": Story([RED, LEFT_UP], "red", [STREET]),
    "so does another inspector's": Story([RED, LEFT_UP | {"how": "apart"}], "red", [STREET]),
    "a reviewer accepts the milder visit": Story([RED, LEFT_UP, ACCEPT_LAST], "yellow", [SHOP]),
    "a reviewer upholds the red": Story([RED, LEFT_UP, override("red")], "red", [STREET]),
    "a tablet has not heard that the red was relaxed": Story(
        [RED, override("yellow"), LEFT_UP], "red"
    ),
    "no access later": Story([RED, visit(None, posted="red", survey=LOCKED)], "red", [STREET]),
    "no access later, with the damage in sight": Story(
        [RED, visit("red", survey=LOCKED)], "red", [STREET]
    ),
    "a correction rewords": Story([RED, visit("red", NO_GAS, how="correct")], "red", [NO_GAS]),
    "two inspectors agree": Story(
        [RED, visit("red", NO_GAS, how="apart")], "red", [STREET, NO_GAS]
    ),
    "a stricter visit": Story([visit("yellow", SHOP), RED], "red", [STREET]),
    "the server is stricter than the placard": Story(
        [visit("red", f"{SHOP} {BRIEFLY} {NO_GAS}", posted="yellow")], "red", [NO_GAS]
    ),
    "the first release offered a brief entry on red": Story(
        [visit("red", f"{BRIEFLY} {STREET}")], "red", [STREET]
    ),
    "and carried it to green": Story([visit("green", BRIEFLY)], "green"),
    "a reviewer tightens": Story([visit("yellow", SHOP), override("red")], "red"),
    "a reviewer tightens a green": Story([visit("green", SHOP), override("yellow")], "yellow"),
    "a reviewer relaxes": Story(
        [visit("red", f"Nobody may enter. {NO_GAS}"), override("yellow")], "yellow", [NO_GAS]
    ),
    "a reviewer rewords, and a later visit adds": Story(
        [visit("yellow", SHOP), override("yellow", BRIEFLY), visit("yellow", NO_GAS)],
        "yellow",
        [BRIEFLY, NO_GAS],
    ),
    "a reviewer's green over damage": Story(
        [visit("yellow", NO_GAS), override("green")], "green", decided=True
    ),
    "a reviewer's green with no access": Story(
        [visit(None, survey=LOCKED), override("green")], "green", [], ("no_access",), decided=True
    ),
    "a visit confirms a reviewer's green": Story(
        [visit(None, survey=LOCKED), override("green"), visit("green")], "green"
    ),
    "outside only": Story([visit("green", survey={})], "green", [], ("exterior_only",)),
    "weak as built": Story([visit("green", survey=WEAK)], "green", [], ("vulnerable_as_built",)),
    "weak at best": Story(
        [visit("green", survey=WEAK_AT_BEST)], "green", [], ("vulnerable_as_built",)
    ),
    "weak for its ground": Story(
        [visit("green", survey=ON_BAD_GROUND)], "green", [], ("vulnerable_ground",)
    ),
    "still weak after a rapid look": Story(
        [visit("green", survey=WEAK), visit("green", survey={})],
        "green",
        [],
        ("vulnerable_as_built", "exterior_only"),
    ),
    "strengthened": Story(
        [visit("green", survey=WEAK), visit("green", survey=p25_building())], "green"
    ),
    "weak and damaged, but decided green": Story(
        [visit("yellow", survey=WEAK | {"damage_grade": 3}), override("green")],
        "green",
        [],
        ("decided_vulnerable_as_built",),
        decided=True,
    ),
    "weak, but not green": Story([visit("green", survey=WEAK), override("yellow")], "yellow"),
}
# The tablet's form turns such a placard into a judgement, so this one never starts there.
FROM_PAPER = Story([visit("green", STREET, posted="red")], "red", [STREET])


class Telling:
    """A story as it happens to one new building."""

    def __init__(self, town):
        self.town, self.id, self.documents = town, str(uuid4()), []

    @property
    def building(self):
        return self.town.campaign.buildings.get(uuid=self.id)

    def write(self, event):
        fields = {key: value for key, value in event.items() if key != "how"}
        fields["inspected_at"] = f"2026-03-{len(self.documents) + 1:02}T09:00:00Z"
        if self.documents and event["how"] != "apart":
            fields["supersedes"] = self.documents[-1]["id"]
        if event["how"] == "correct":
            fields["inspected_at"] = self.documents[-1]["inspected_at"]
        self.documents.append(inspection(building=self.id, **fields))
        return self.documents[-1]

    def tell(self, events):
        for event in events:
            if "how" in event:
                self.town.send(self.write(event))
                continue
            building = self.building
            decide(
                building=building,
                reviewer=self.town.user("reviewer"),
                revision=building.revision,
                reason="Seen on site.",
                inspection_id=building.inspections.latest("pk").uuid,
                **event,
            )
        return self
