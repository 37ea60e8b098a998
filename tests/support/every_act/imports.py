"""Imports of each kind, as acts. None adds a building, since the model knows only three."""

from dataclasses import dataclass
from datetime import timedelta

from inspections.imports.services.undoing import undo_import
from tests.inspections.imports import files
from tests.support.every_act.acts import TODAY, WHY, withdraw_visit
from tests.support.every_act.model import Visit


def run(world, content, *options):
    report = files.run(world.town, content, "--user", world.users["coordinator"].username, *options)
    assert not (report["rejected"] or report["held"]), report
    return world.campaign.imports.get(uuid=report["id"])


def undo_as(world, source, role):
    """A coordinator, who may not review, stands in for the inspector. Gives whether it is new."""
    actor = world.users["reviewer" if role == "reviewer" else "coordinator"]
    return undo_import(source=source, actor=actor, **WHY)[1]


@dataclass
class Forms:
    # Each a record and a tag.
    rows: list[tuple[int, str]]

    def do(self, world):
        model, date = world.model, (TODAY - timedelta(days=3)).isoformat()
        buildings = [(world.building(record), tag) for record, tag in self.rows]
        if any(each.retired_at or not each.external_id for each, _ in buildings):
            return None
        content = files.form_rows(*((each.external_id, "", tag) for each, tag in buildings))
        source = run(world, content.replace("2026-03-01", date), "--kind=forms")
        listed = []
        for form in source.forms.order_by("inspection"):
            stored = form.inspection
            visit = next((each for each in model.visits if each.id == str(stored.uuid)), None)
            if visit is None:
                record = world.ids.index(str(stored.building.uuid))
                damage = stored.document["survey"]["hazards"]["structural"]
                tag = {"none": "green", "moderate": "yellow", "severe": "red"}[damage]
                model.visits.append(visit := Visit(record, stored.document, "coordinator", tag, 0))
                visit.imported_by = source.pk
            visit.listed_by.add(source.pk)
            listed.append(visit)
        assert len(listed) == len({(each.pk, tag) for each, tag in buildings})
        withdrawn = []

        def undo(role):
            if not undo_as(world, source, role):
                for visit in withdrawn if role == "reviewer" else ():
                    withdraw_visit(world, visit, role, alone=True)
                return
            for visit in listed:
                visit.listed_by.remove(source.pk)
                is_corrected = any(not v.withdrawn_by for v in model.corrections_of(visit))
                is_left = is_corrected or visit.withdrawn_by
                if visit.imported_by == source.pk:
                    visit.imported_by = None if is_left else min(visit.listed_by, default=None)
                    if not (is_left or visit.listed_by):
                        model.withdraw(visit, role, alone=True)
                        world.allow_undo(role, visit.record)
                        withdrawn.append(visit)

        return undo


@dataclass
class Register:
    record: int
    storeys: int

    def do(self, world):
        building = world.building(self.record)
        if building.retired_at or not building.external_id:
            return None
        row = f"{building.external_id},{building.latitude},{building.longitude},{self.storeys}"
        source = run(world, f"id,lat,lon,floors\n{row}\n")
        return lambda role: undo_as(world, source, role)


@dataclass
class Districts:
    name: str
    # How many of the buildings, from the south, its outline takes in.
    reach: int

    def do(self, world):
        outline = files.square(36.9995, 36.9995, self.reach / 1000, name=self.name)
        source = run(world, files.collection(outline), "--kind=districts")
        return lambda role: undo_as(world, source, role)
