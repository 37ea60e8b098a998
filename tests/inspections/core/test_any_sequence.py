"""Seeded walks through all that can happen to a few buildings, against a model of the rules."""

from dataclasses import dataclass, field, replace
from random import Random
from uuid import UUID, uuid4

import pytest
from django.test import Client

from inspections.buildings.services import set_stage
from inspections.campaigns.services.policies import confirm_policy, propose_policy
from inspections.core.selectors.buildings import building_by_id
from inspections.core.selectors.history import histories
from inspections.core.services import results
from inspections.core.services.decisions import decide, record_posting
from inspections.core.services.intake import receive
from inspections.core.standing import STRICTNESS, derive_standing
from inspections.counts.selectors.summary import summary
from inspections.jobs import runner
from inspections.jobs.kinds import kinds
from inspections.lib.errors import Invalid, Stale
from inspections.models.buildings import Building, Stage
from inspections.operations.services import retry_failed
from inspections.placards.selectors import placard_of
from inspections.review.services import merge
from tests.support.documents import HAZARDS, SOUND, inspection
from tests.support.town import Town, run_jobs

STEPS = 40
TAGS = ("green", "yellow", "red")


@dataclass
class Visit:
    document: dict
    # The tag that its hazards give, or else the tilt that the policy judges.
    tag: str
    tilt_rad: float
    scored: bool = False
    # The tag that it had when a reviewer last weighed it.
    weighed_as: str | None = None


@dataclass
class Site:
    """One real building. `floor` is the strictest tag that it has had since the last decision."""

    ids: list[str]
    visits: list[Visit] = field(default_factory=list)
    accepted: list[Visit] = field(default_factory=list)
    floor: str = ""

    def corrected(self, visit):
        """By a later visit that gave a tag, however many locked doors lie between."""
        later = [v for v in self.visits if v.document["supersedes"] == visit.document["id"]]
        return any(each.tag or self.corrected(each) for each in later)


class Walk:
    def __init__(self, town, seed, monkeypatch):
        self.town, self.campaign, self.monkeypatch = town, town.campaign, monkeypatch
        self.elsewhere, self.random = Town("elsewhere"), Random(seed)
        self.inspector, self.reviewer = town.user("inspector"), town.user("reviewer")
        self.tilt_yellow_rad, self.drained = 1 / 60, True
        self.sites = [Site([str(uuid4())]) for _ in range(3)]
        for site in self.sites:
            self.inspect(site)

    def step(self):
        steps = [self.inspect] * 5 + [self.work] * 4 + [self.decide] * 3 + [self.change_policy] * 2
        steps += [self.resend, self.reuse_elsewhere, self.fail, self.merge, self.post, self.stage]
        self.random.choice(steps)(self.random.choice(self.sites))

    def building(self, site):
        return building_by_id(self.campaign, UUID(self.random.choice(site.ids)))

    def send(self, document):
        return receive(campaign=self.campaign, inspector=self.inspector, documents=[document])[0]

    def inspect(self, site):
        choose = self.random.choice
        tag = choose(["green"] * 12 + [None] * 6 + ["yellow", "red"])
        tilt_rad = choose([0.004, 0.008, 0.012]) if tag == "green" else 0
        document = inspection(
            building=choose(site.ids),
            survey={"hazards": HAZARDS[tag] | {"tilt_rad": tilt_rad}},
            supersedes=choose([None, *(visit.document["id"] for visit in site.visits[-2:])]),
            posted_tag=choose([None, None, tag, choose(TAGS)]),
            inspected_at=choose(["1999-01-01T00:00Z", "2026-03-01T00:00Z", "2099-01-01T00:00Z"]),
        )
        assert self.send(document).status == 201
        site.visits.append(Visit(document, tag or "", tilt_rad))
        if document["posted_tag"] in ("yellow", "red"):
            site.floor = max(site.floor, document["posted_tag"], key=STRICTNESS.get)
        self.drained = False

    def resend(self, site):
        document = self.random.choice(site.visits).document
        assert self.send(document).status == 200
        assert self.send(document | {"survey": {"hazards": SOUND}}).status == 409

    def reuse_elsewhere(self, site):
        document = self.random.choice(site.visits).document
        correction = inspection(building=document["building"], supersedes=document["id"])
        self.elsewhere.send(document | {"survey": {"hazards": SOUND}}, correction, scored=False)

    def work(self, _site):
        retry_failed(campaign=self.campaign, actor=self.reviewer)
        run_jobs()
        self.drained = True
        for visit in (visit for site in self.sites for visit in site.visits):
            visit.scored = True

    def fail(self, _site):
        with self.monkeypatch.context() as broken:
            broken.setattr(runner, "MAX_ATTEMPTS", 1)
            for kind in ("score", "rescore"):
                broken.setitem(kinds(), kind, replace(kinds()[kind], batch_size=1))
            broken.setattr(results, "_assess_all", None)
            run_jobs()

    def change_policy(self, site):
        # Mostly stricter, since that is what must reach every inspection that counts.
        gentler = [1.7] if self.tilt_yellow_rad < 0.01 else []
        self.tilt_yellow_rad *= self.random.choice([0.55, 0.55, *gentler])
        thresholds = {"tilt_yellow_rad": self.tilt_yellow_rad}
        change = propose_policy(
            campaign=self.campaign, actor=None, name="Local", thresholds=thresholds, options={}
        )
        self.work(site)
        confirm_policy(change=change, actor=None)
        self.drained = False

    def decide(self, site):
        building, visit = self.building(site), self.random.choice(site.visits)
        kind = self.random.choice(["accept", "accept", "override", "remove"])
        stale = self.random.random() < 0.15
        door = derive_standing(histories([building])[building.pk]).posted_tag
        try:
            decision = decide(
                building=building,
                reviewer=self.reviewer,
                revision=building.revision - stale,
                kind=kind,
                reason="Seen on site.",
                inspection_id=UUID(visit.document["id"]),
                tag=self.random.choice(TAGS),
            )
        except (Invalid, Stale):
            return
        assert not stale
        self.drained = self.drained and self.idle
        assert self.building(site).tag == decision.tag
        assert self.building(site).posted_tag == door
        site.floor, site.accepted = decision.tag, [visit] * (kind == "accept")
        reports = histories([building])[building.pk].reports
        seen = {str(report.uuid): report.outcomes[-1].tag for report in reports if report.outcomes}
        for each in site.visits:
            each.weighed_as = seen.get(each.document["id"])

    def merge(self, site):
        if (other := self.random.choice(self.sites)) is not site:
            survivor, duplicate = self.building(site), self.building(other)
            merge(survivor=survivor, duplicate=duplicate, reviewer=self.reviewer, reason="Same.")
            self.sites.remove(other)
            site.ids += other.ids
            site.visits += other.visits
            site.accepted += other.accepted
            site.floor = max(site.floor, other.floor, key=STRICTNESS.get)

    def post(self, site):
        tag = self.random.choice(["", *TAGS])
        record_posting(building=self.building(site), user=self.inspector, tag=tag)

    def stage(self, site):
        if (building := self.building(site)).tag in ("yellow", "red"):
            set_stage(
                building=building, user=self.inspector, stage=self.random.choice(Stage.values)
            )

    def tag_of(self, visit):
        return "yellow" if visit.tilt_rad > self.tilt_yellow_rad else visit.tag

    def is_news(self, visit):
        seen = visit.weighed_as
        return seen is None or STRICTNESS[self.tag_of(visit)] > STRICTNESS[seen]

    def check(self, site):
        building = self.building(site)
        placard = placard_of(building)
        assert STRICTNESS[building.tag] >= STRICTNESS[site.floor], "relaxed with no decision"
        site.floor = building.tag
        assert building.tag == placard.tag
        assert building.tag == derive_standing(histories([building])[building.pk]).tag
        if building.tag and building.posted_tag != building.tag:
            assert building.needs_posting

        unweighed = [visit for visit in site.visits if self.is_news(visit)]
        replaced = {visit.document["supersedes"] for visit in site.visits}
        open_visits = [visit for visit in unweighed if visit.document["id"] not in replaced]
        owed = [visit.tag for visit in unweighed if visit.scored and visit.weighed_as is None]
        if self.drained or (building.tag == "green" and not placard.provisional and self.idle):
            owed += [self.tag_of(visit) for visit in site.accepted if self.is_news(visit)]
            owed += [self.tag_of(visit) for visit in unweighed if not site.corrected(visit)]
        assert all(STRICTNESS[building.tag] >= STRICTNESS[tag] for tag in owed)

        if building.tag == "green":
            doubted = [v for v in site.visits if not v.scored] + [
                v for v in open_visits if not v.tag
            ]
            assert placard.provisional or not doubted
        code = Building.objects.get(campaign=self.campaign, uuid=site.ids[-1]).public_code
        shown_green = "answer-green" in Client().get(f"/p/{code}/").text
        assert not shown_green or (building.tag == "green" and not placard.provisional)

    @property
    def idle(self):
        return not self.campaign.jobs.exclude(status="failed").exists()


@pytest.mark.parametrize("seed", [0, 1, 2, 6])
def test_no_sequence_leaves_too_mild_a_tag(town, seed, monkeypatch):
    walk = Walk(town, seed, monkeypatch)
    for _ in range(STEPS):
        walk.step()
        for site in walk.sites:
            walk.check(site)
    walk.work(None)
    tags = [walk.building(site).tag or "none" for site in walk.sites]
    assert summary(town.campaign)["tags"] == {tag: tags.count(tag) for tag in (*TAGS, "none")}
