"""What has happened to a few buildings, and the least that their tags owe to it.

This is a second, plain statement of the rules, so it takes none of them from the product.
"""

from dataclasses import dataclass, field
from datetime import datetime

RECORDS = range(3)
ORDER = ("", "green", "yellow", "red")
RESTRICTING = ("yellow", "red")


def strictest(tags):
    return max(tags, key=ORDER.index, default="")


def is_stricter(tag, other):
    return ORDER.index(tag) > ORDER.index(other)


@dataclass(eq=False)
class Visit:
    record: int
    document: dict
    role: str
    # The tag that its hazards give, or else the tilt that the policy judges.
    tag: str
    tilt_rad: float
    scored: bool = False
    withdrawn_by: set[str] = field(default_factory=set)
    copy: "Visit | None" = None
    # The record whose withdrawal took it, and those that had arrived by then.
    went_with: "Visit | None" = None
    withdrawn_after: list["Visit"] = field(default_factory=list)
    # The imports that list it and are not undone, and the one whose undo would withdraw it.
    listed_by: set[int] = field(default_factory=set)
    imported_by: int | None = None

    @property
    def id(self):
        return self.document["id"]

    @property
    def date(self):
        return datetime.fromisoformat(self.document["inspected_at"])


@dataclass(eq=False)
class Ruling:
    """A reviewer's decision. `weighed` has the tag that each inspection then had, by id."""

    record: int
    family: set[int]
    kind: str
    tag: str
    accepted: Visit | None
    weighed: dict[str, str]


@dataclass
class Model:
    """A record is one building id. Its family is all that are merged with it: one building."""

    merged_into: dict[int, int] = field(default_factory=dict)
    # The records that have been on either side of an unmerge.
    parted: set[int] = field(default_factory=set)
    visits: list[Visit] = field(default_factory=list)
    # These three lose what is taken back.
    rulings: list[Ruling] = field(default_factory=list)
    stages: dict[object, tuple[int, str]] = field(default_factory=dict)
    aftershocks: dict[object, datetime] = field(default_factory=dict)
    tilt_yellow_rad: float = 1 / 60

    def path(self, record):
        """The record, what it was merged into, and so on."""
        survivor = self.merged_into.get(record)
        return [record] if survivor is None else [record, *self.path(survivor)]

    def family(self, record):
        return {each for each in RECORDS if self.path(each)[-1] == self.path(record)[-1]}

    def visits_to(self, record):
        return [visit for visit in self.visits if visit.record in self.family(record)]

    def standing_visits(self, record):
        return [visit for visit in self.visits_to(record) if not visit.withdrawn_by]

    def rulings_on(self, record):
        return [ruling for ruling in self.rulings if ruling.record in self.family(record)]

    def rulings_in_force(self, record):
        made = self.rulings_on(record)
        return [
            ruling
            for place, ruling in enumerate(made)
            if not any(ruling.record in later.family for later in made[place + 1 :])
            and not (ruling.accepted and ruling.accepted.withdrawn_by)
        ]

    def unmerge(self, duplicate):
        """What was decided for the pair goes with the merge."""
        survivors = self.path(duplicate)[1:]
        self.rulings = [
            each
            for each in self.rulings
            if not (each.record in survivors and duplicate in each.family)
        ]
        self.parted |= self.family(duplicate)
        del self.merged_into[duplicate]

    def tag_of(self, visit):
        return "yellow" if visit.tilt_rad > self.tilt_yellow_rad else visit.tag

    def weighed_as(self, visit):
        seen = [ruling.weighed[visit.id] for ruling in self.rulings if visit.id in ruling.weighed]
        return seen[-1] if seen else None

    def is_news(self, visit):
        seen = self.weighed_as(visit)
        return seen is None or is_stricter(self.tag_of(visit), seen)

    def is_past_damage(self, visit):
        """Whether a reviewer signed that it is gone, so that no new policy brings it back."""
        kinds = {ruling.kind for ruling in self.rulings if visit.id in ruling.weighed}
        family = self.family(visit.record)
        stages = {stage for record, stage in self.stages.values() if record in family}
        return "remove" in kinds or bool(kinds and stages & {"repaired", "demolished"})

    def corrections_of(self, visit):
        return [v for v in self.visits_to(visit.record) if v.document.get("supersedes") == visit.id]

    def same_visit(self, visit):
        """It, what it corrects and what corrects those, where the date is the same."""
        found = [visit]
        for one in found:
            found += [
                other
                for other in self.visits_to(visit.record)
                if other not in found
                and other.date == one.date
                and (other in self.corrections_of(one) or one in self.corrections_of(other))
            ]
        return found

    def withdraw(self, visit, role, *, alone, moves=False):
        """Gives the records that go."""
        records = self.same_visit(visit)
        standing = [each for each in records if not each.withdrawn_by]
        if visit.withdrawn_by:
            going = [each for each in records if each.went_with is visit.went_with]
            going += [each for each in standing if moves and each in visit.withdrawn_after]
        else:
            going = [visit] if alone else standing
        named = visit.went_with or visit
        for each in going:
            if not each.withdrawn_by:
                each.went_with, each.withdrawn_after = named, list(self.visits)
            each.withdrawn_by.add(role)
        return going

    def is_corrected(self, visit):
        """By a later visit that gave a tag, however many locked doors lie between."""
        later = self.corrections_of(visit)
        return any((v.tag and not v.withdrawn_by) or self.is_corrected(v) for v in later)

    def is_followed(self, visit):
        return any(not v.withdrawn_by or self.is_followed(v) for v in self.corrections_of(visit))

    def least_tag(self, record, *, rescored):
        """With `rescored`, every inspection that counts has been scored under today's policy."""
        in_force = self.rulings_in_force(record)
        owed = [ruling.tag for ruling in in_force if ruling.tag in RESTRICTING]
        for visit in self.visits_to(record):
            is_held = "reviewer" not in visit.withdrawn_by and visit.tag in RESTRICTING
            counts = is_held or not visit.withdrawn_by
            if counts and visit.scored and self.weighed_as(visit) is None:
                owed.append(visit.tag)
        if rescored:
            accepted = [ruling.accepted for ruling in in_force]
            owed += [
                self.tag_of(visit)
                for visit in self.standing_visits(record)
                if self.is_news(visit)
                and (
                    visit in accepted
                    or not (self.is_corrected(visit) or self.is_past_damage(visit))
                )
            ]
        return strictest(owed)

    def is_removed(self, record):
        """Whether the last word on all of its inspections is a reviewer's removal of the tag."""
        last = self.rulings_on(record)[-1:]
        return any(
            (ruling.kind, ruling.family) == ("remove", self.family(record))
            and all(v.id in ruling.weighed and not v.withdrawn_by for v in self.visits_to(record))
            for ruling in last
        )

    def is_in_doubt(self, record):
        """Whether an inspection is not scored yet, or gave no tag and nobody has looked since."""
        return any(
            not visit.scored
            or (not visit.tag and self.is_news(visit) and not self.is_followed(visit))
            for visit in self.standing_visits(record)
        )

    def is_shaken_since_its_tag(self, record):
        dates = [visit.date for visit in self.standing_visits(record) if visit.tag]
        return bool(dates) and any(max(dates) < since for since in self.aftershocks.values())
