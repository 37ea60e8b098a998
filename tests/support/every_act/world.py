"""A campaign of three buildings, beside the model of it."""

from dataclasses import replace
from itertools import count
from uuid import UUID

import pytest
from django.core.management import call_command

from inspections import counts
from inspections.core.selectors.buildings import building_by_id
from inspections.core.services import results
from inspections.core.services.intake import receive
from inspections.jobs import runner
from inspections.jobs.kinds import kinds
from inspections.models.scenarios import Scenario
from inspections.operations.services import retry_failed
from tests.support.every_act.model import RECORDS, Model
from tests.support.town import Town, run_jobs


def empty_the_database():
    call_command("flush", interactive=False, verbosity=0, inhibit_post_migrate=True)
    counts.rebuild()


class World:
    def __init__(self):
        self.town, self.elsewhere, self.model = Town(), Town("elsewhere"), Model()
        self.campaign = campaign = self.town.campaign
        self.users = {
            role: self.town.user(role) for role in ("inspector", "reviewer", "coordinator")
        }
        self.api = self.town.api("viewer")
        self._numbers = count(1)
        self.ids = [self.new_id() for _ in RECORDS]
        for record, id in enumerate(self.ids):
            # Each knows something that the others do not, for a merge to lend.
            details = [{"name": "Mill"}, {"address": "1 Quay"}, {"dwellings": 4}][record]
            details["external_id"] = f"R{record}"
            campaign.buildings.create(uuid=id, latitude=37 + record / 1000, longitude=37, **details)
        self.teams = [campaign.teams.create(name=name) for name in ("North", "South")]
        self.scenario = Scenario.objects.create(
            campaign=campaign, name="Night", record_name="wave_s", scale=1, pga_g=0.3
        )
        # Whether every job has been done, so that each tag is under today's policy.
        self.drained = True
        # What the present step may do, each with the records to which it may do it.
        self.may = {"relax": set(), "end a green": set(), "change the door": set()}

    def new_id(self):
        """Counted, since ids order some of the work and a run must be repeatable."""
        return str(UUID(int=next(self._numbers), version=4))

    def allow(self, what, *records):
        for record in records:
            self.may[what] |= self.model.family(record)

    def allow_undo(self, role, record):
        self.allow("relax" if role == "reviewer" else "end a green", record)

    def record(self, record):
        return self.campaign.buildings.get(uuid=self.ids[record])

    def building(self, record):
        return building_by_id(self.campaign, UUID(self.ids[record]))

    def send(self, document, role):
        inspector = self.users[role]
        return receive(campaign=self.campaign, inspector=inspector, documents=[document])[0].status

    @property
    def idle(self):
        return not self.campaign.jobs.exclude(status="failed").exists()

    def work(self):
        if not self.drained:
            retry_failed(campaign=self.campaign, actor=self.users["coordinator"])
        if not self.idle:
            run_jobs()
        assert not self.campaign.jobs.exists(), list(self.campaign.jobs.values())
        self.drained = True
        for visit in self.model.visits:
            visit.scored = True

    def fail_scoring(self):
        with pytest.MonkeyPatch.context() as broken:
            broken.setattr(runner, "MAX_ATTEMPTS", 1)
            for kind in ("score", "rescore"):
                broken.setitem(kinds(), kind, replace(kinds()[kind], batch_size=1))
            broken.setattr(results, "_assess_all", None)
            run_jobs()
