"""Each act, done to the product and noted in the model.

`do` returns a function that takes the act back as a given role, or None if it was refused.
"""

from dataclasses import dataclass
from datetime import timedelta
from uuid import UUID

from django.utils import timezone

from inspections.aftershocks.services.marking import mark_due, undo_marking
from inspections.buildings.retirement import restore, retire
from inspections.buildings.services import set_stage, undo_stage
from inspections.campaigns.services.policies import confirm_policy, propose_policy
from inspections.core.selectors.history import histories
from inspections.core.selectors.life import stages_of
from inspections.core.services.decisions import decide, record_posting, undo_decision, undo_posting
from inspections.core.services.withdrawal import withdraw
from inspections.dispatch.services import assign
from inspections.dispatch.undoing import undo_assignment
from inspections.lib.errors import Invalid, Stale
from inspections.review.services import merge
from inspections.review.unmerging import unmerge
from tests.support.documents import HAZARDS, SOUND, inspection
from tests.support.every_act.model import RESTRICTING, Ruling, Visit

WHY = {"reason": "Seen on site."}
TODAY = timezone.now().replace(hour=0, minute=0, second=0, microsecond=0)


def one_of(items, place):
    """Counted back from the last."""
    return items[-1 - place % len(items)] if items else None


def withdraw_visit(world, visit, role, move_to=None, *, alone=False):
    """Only a reviewer may withdraw another's inspection. Here, they leave a moved one's copy."""
    role = role if visit.role == "inspector" else "reviewer"
    model, inspections = world.model, world.campaign.inspections
    moves = move_to is not None and not visit.copy and move_to not in model.family(visit.record)
    withdraw(
        inspection=inspections.get(uuid=visit.id),
        actor=world.users[role],
        reason=f"Slip {world.new_id()}",
        move_to=world.record(move_to) if moves else None,
        only_this_record=alone,
        only_confirms=role == "reviewer",
    )
    going = model.withdraw(visit, role, alone=alone, moves=moves)
    world.allow_undo(role, visit.record)
    while role == "inspector" and (visit := visit.copy):
        model.withdraw(visit, role, alone=alone)
        world.allow_undo(role, visit.record)
    copies = inspections.filter(moved_from__uuid__in=[v.id for v in going if moves and not v.copy])
    for copy in copies.order_by("pk"):
        [each] = [each for each in going if each.id == str(copy.moved_from.uuid)]
        each.copy = Visit(move_to, copy.document, each.role, each.tag, each.tilt_rad)
        model.visits.append(each.copy)


@dataclass
class Inspect:
    record: int
    tag: str | None
    role: str = "inspector"
    tilt_rad: float = 0
    corrects: int | None = None
    posted_tag: str | None = None
    # A tablet's clock may be years out, either way.
    days_ago: int = 3

    @property
    def leaves_a_placard(self):
        return bool(self.posted_tag)

    def do(self, world):
        tilt_rad = self.tilt_rad if self.tag == "green" else 0
        visits = world.model.visits_to(self.record)
        earlier = None if self.corrects is None else one_of(visits, self.corrects)
        document = inspection(
            id=world.new_id(),
            building=world.ids[self.record],
            survey={"hazards": HAZARDS[self.tag] | {"tilt_rad": tilt_rad}},
            supersedes=earlier and earlier.id,
            restores=any(v.withdrawn_by for v in world.model.same_visit(earlier))
            if earlier
            else False,
            posted_tag=self.posted_tag,
            inspected_at=(TODAY - timedelta(days=self.days_ago)).isoformat(),
        )
        assert world.send(document, self.role) == 201
        visit = Visit(self.record, document, self.role, self.tag or "", tilt_rad)
        world.model.visits.append(visit)
        if self.posted_tag:
            world.allow("change the door", self.record)
        if self.posted_tag in RESTRICTING:
            assert world.building(self.record).tag in (self.posted_tag, "red")
        return lambda role: withdraw_visit(world, visit, role, alone=True)


@dataclass
class Move:
    """The whole visit was of another building: of `to`, or of none that is known."""

    visit: int
    to: int | None
    role: str

    def do(self, world):
        if visit := one_of(world.model.visits, self.visit):
            withdraw_visit(world, visit, self.role, self.to)


@dataclass
class Resend:
    """The same again, with other answers, and under the same ids in another campaign."""

    visit: int

    def do(self, world):
        if visit := one_of(world.model.visits, self.visit):
            other = visit.document | {"survey": {"hazards": SOUND | {"tilt_rad": 0.0001}}}
            assert world.send(visit.document, visit.role) == 200
            assert world.send(other, visit.role) == 409
            building = visit.document["building"]
            correction = inspection(id=world.new_id(), building=building, supersedes=visit.id)
            world.elsewhere.send(other, correction, scored=False)


@dataclass
class Decide:
    record: int
    kind: str
    tag: str = "green"
    visit: int = 0
    stale: bool = False

    def do(self, world):
        model, building = world.model, world.building(self.record)
        visit = one_of(model.visits_to(self.record), self.visit)
        try:
            decision = decide(
                building=building,
                reviewer=world.users["reviewer"],
                revision=building.revision - self.stale,
                kind=self.kind,
                inspection_id=visit and UUID(visit.id),
                tag=self.tag,
                **WHY,
            )
        except (Invalid, Stale):
            return None
        assert not self.stale
        assert world.building(self.record).tag == decision.tag
        ruling = note_ruling(world, self.record, decision, visit if self.kind == "accept" else None)

        def undo(_role):
            undo_decision(decision=decision, actor=world.users["reviewer"], **WHY)
            model.rulings = [each for each in model.rulings if each is not ruling]
            world.allow("relax", ruling.record)

        return undo


def note_ruling(world, record, decision, accepted=None):
    model, building = world.model, world.building(record)
    reports = histories([building])[building.pk].record.reports
    weighed = {str(each.uuid): each.outcomes[-1].tag for each in reports if each.outcomes}
    survivor, family = model.path(record)[-1], model.family(record)
    model.rulings.append(Ruling(survivor, family, decision.kind, decision.tag, accepted, weighed))
    world.allow("relax", record)
    return model.rulings[-1]


@dataclass
class Post:
    record: int
    tag: str
    role: str = "inspector"
    # Whether its undo says that the placard did go up.
    leaves_a_placard: bool = False

    def do(self, world):
        named = world.record(self.record)
        posting = record_posting(building=named, user=world.users[self.role], tag=self.tag)
        assert world.building(self.record).posted_tag == self.tag
        world.allow("change the door", self.record)

        def undo(role):
            role = role if self.role == "inspector" else "reviewer"
            actor = world.users[role]
            undo_posting(posting=posting, actor=actor, on_the_door=self.leaves_a_placard, **WHY)
            world.allow_undo(role, self.record)
            if not self.leaves_a_placard:
                world.allow("change the door", self.record)

        return undo


@dataclass
class Merge:
    record: int
    duplicate: int

    def do(self, world):
        model, reviewer = world.model, world.users["reviewer"]
        stays, goes = model.path(self.record)[-1], model.path(self.duplicate)[-1]
        try:
            merge(
                survivor=world.record(stays), duplicate=world.record(goes), reviewer=reviewer, **WHY
            )
        except (Invalid, Stale):
            return None
        model.merged_into[goes] = stays
        world.allow("end a green", stays)
        world.allow("change the door", stays)

        def undo(_role):
            if goes not in model.merged_into or world.building(goes).retired_at:
                return
            pair, started = (model.path(goes)[-1], goes), timezone.now()
            world.allow("relax", goes)
            world.allow("change the door", goes)
            unmerge(duplicate=world.record(goes), reviewer=reviewer, **WHY)
            model.unmerge(goes)
            for record in pair:
                for decision in world.record(record).decisions.filter(created_at__gte=started):
                    assert decision.tag in RESTRICTING
                    note_ruling(world, record, decision)

        return undo


@dataclass
class Stage:
    record: int
    stage: str
    role: str = "inspector"

    def do(self, world):
        building, stages = world.building(self.record), world.model.stages
        if building.stage == self.stage:
            return None
        try:
            set_stage(building=building, user=world.users[self.role], stage=self.stage)
        except Invalid:
            return None
        id, survivor = stages_of([building.pk])[-1].uuid, world.model.path(self.record)[-1]
        stages[id] = (survivor, self.stage)
        if self.stage == "demolished":
            world.allow("end a green", survivor)

        def undo(role):
            building = world.building(survivor)
            undo_stage(building=building, stage_id=id, actor=world.users[role], **WHY)
            stages.pop(id, None)
            world.allow("end a green", survivor)

        return undo


@dataclass
class Retire:
    record: int
    role: str

    def do(self, world):
        """A coordinator stands in for the inspector, who added none of these buildings."""
        actor = world.users["reviewer" if self.role == "reviewer" else "coordinator"]
        building = world.building(self.record)
        if building.retired_at or building.retirement_asked_at:
            return None
        try:
            retire(building=building, actor=actor, **WHY)
        except Stale:
            return None
        world.allow_undo(self.role, self.record)
        return lambda _role: restore(building=world.building(self.record), actor=actor)


@dataclass
class ChangePolicy:
    """Mostly stricter, since that is what must reach every inspection that counts."""

    gentler: bool = False

    def do(self, world):
        tilt_rad = world.model.tilt_yellow_rad
        tilt_rad *= 1.7 if tilt_rad < (0.01 if self.gentler else 0.002) else 0.55
        asked = {"name": "Local", "thresholds": {"tilt_yellow_rad": tilt_rad}, "options": {}}
        change = propose_policy(campaign=world.campaign, actor=None, **asked)
        world.work()
        confirm_policy(change=change, actor=None)
        world.model.tilt_yellow_rad = tilt_rad


@dataclass
class MarkAftershock:
    days_ago: int

    def do(self, world):
        since, actor = TODAY - timedelta(days=self.days_ago), world.users["coordinator"]
        if since in world.model.aftershocks.values():
            return None
        id = mark_due(scenario=world.scenario, actor=actor, happened_at=since, from_pga_g=0.1).id
        world.model.aftershocks[id] = since

        def undo(_role):
            undo_marking(campaign=world.campaign, id=id, actor=actor, **WHY)
            world.model.aftershocks.pop(id, None)

        return undo


@dataclass
class Assign:
    records: set[int]
    team: int | None
    to_inspector: bool = False

    def do(self, world):
        campaign, actor = world.campaign, world.users["coordinator"]
        assigned = assign(
            campaign=campaign,
            buildings=campaign.buildings.filter(
                uuid__in=[world.ids[each] for each in self.records]
            ),
            actor=actor,
            team=None if self.team is None else world.teams[self.team],
            assignee=world.users["inspector"] if self.to_inspector else None,
        )
        if not assigned.buildings:
            return None
        assignment = campaign.assignments.get(uuid=assigned.id)
        return lambda _role: undo_assignment(assignment=assignment, actor=actor, **WHY)
