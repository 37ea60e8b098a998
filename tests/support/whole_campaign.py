"""An invented campaign with a row in every table that a backup holds, and ways to read it back."""

import hashlib
import json
from pathlib import Path
from unittest.mock import patch
from uuid import uuid4

from django.conf import settings
from django.contrib.auth.models import Group
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from inspections.aftershocks.services import scenario_runs, waiting_uploads
from inspections.aftershocks.services.reinspection import assign_top
from inspections.aftershocks.services.scenarios import start_scenario
from inspections.campaigns.services.policies import propose_policy
from inspections.core.abridging import Abridged
from inspections.core.documents import PhotoNote
from inspections.core.services.decisions import decide
from inspections.dispatch import services as dispatch
from inspections.imports.services import uploads
from inspections.models.abridgements import Abridgement
from inspections.models.buildings import Building
from inspections.models.scenarios import Scenario
from inspections.operations.backup import schema
from inspections.people.services.tokens import issue_token
from inspections.photos.services import announce_photos
from inspections.review.services import merge
from inspections.sync.services.feed import place_changes
from inspections.sync.services.outbox import deliver_posting
from inspections.webhooks.messages import trial_for
from tests.support.documents import inspection
from tests.support.furnished import furnish
from tests.support.town import PASSWORD, Town, run_jobs

ROOT = Path(__file__).parents[2]
API = "/api/v1/campaigns/town/"
AWKWARD = 'Çarşı 東京 "quoted" back\\slash \\N\ttab\nline 🏚'
REGISTER = """id,name,address,lat,lon,district
A1,Old Bakery,1 Değirmen Sokak,37.002,37.002,Harbour
A2,Nowhere,2 Quay Street,937.0,37.0,Harbour
"""
QUESTIONS = (
    *("summary/", "buildings/", "buildings/?q=degirmen", "buildings/?tag=red", "inspections/"),
    *("audit/", "records/", "scenarios/"),
)


def build(town=None):
    """Gives the secrets and ids by which to use it."""
    town = town or Town()
    campaign, coordinator = town.campaign, town.user("coordinator")
    acting = {"campaign": campaign, "actor": coordinator}
    campaign.name, campaign.is_demo = "Invented Town", True
    campaign.save()
    ids = furnish(town)
    Group.objects.create(name="unused").user_set.add(coordinator)
    _add_history(town)
    register = SimpleUploadedFile("register.csv", REGISTER.encode())
    uploads.start(
        source=uploads.upload(**acting, kind="buildings", file=register), actor=coordinator
    )
    stricter = {"r_minor_from": 90, "r_moderate_from": 85}
    propose_policy(**acting, name="stricter", thresholds=stricter, options={})
    start_scenario(**acting, record="station", pga_g=0.2)
    run_jobs()
    team = campaign.teams.get()
    assign_top(scenario=Scenario.objects.latest("pk"), actor=coordinator, count=1, team=team)
    _add_an_undo(town)
    trial_for(campaign.webhooks.get()).save()
    _leave_work_undone(town)
    place_changes(campaign=campaign, limit=100)
    return {
        "username": coordinator.username,
        "password": PASSWORD,
        "token": issue_token(user=coordinator)[1],
        "placard": ids["p"],
        "photo": str(ids["photos"]),
    }


def _add_history(town):
    reviewer = town.user("reviewer")
    survey = json.loads((ROOT / "examples" / "survey.json").read_text())
    place = {"name": "School", "latitude": 37.005, "longitude": 37.005}
    school = town.inspect(building=place, survey=survey, notes=AWKWARD)
    announce_photos(
        inspection=school.inspections.get(), photos=[PhotoNote(id=str(uuid4()), member="C7")]
    )
    town.inspect("red", building={"name": "Depot"})

    hall = town.inspect("red", building={"name": "Hall"})
    merge(survivor=hall, duplicate=town.inspect("green"), reviewer=reviewer, reason="The same hall")
    hall.refresh_from_db()
    ruling = {"kind": "override", "tag": "yellow", "reason": "Propped"}
    decide(building=hall, reviewer=reviewer, revision=hall.revision, **ruling)
    deliver_posting(
        campaign=town.campaign, id=uuid4(), building_id=hall.uuid, user=reviewer, tag="yellow"
    )


def _add_an_undo(town):
    """Rows alone: the undo of an import of one form, which it left as it was."""
    campaign, actor = town.campaign, town.user("coordinator")
    depot = campaign.buildings.get(name="Depot")
    source = campaign.imports.create(kind="forms", status="undone", file_name="forms.csv")
    source.forms.create(inspection=depot.inspections.get(), undone=True, kept=True)
    Abridgement.objects.create(building=depot, data=vars(Abridged([1], 0, [(1, None)], [])))
    held = source.held_forms.create(
        campaign=campaign, uuid=uuid4(), row=2, document={"building": {}}, doubt={}, status="undone"
    )
    held.listings.create(source=source, row=2)
    undo = campaign.undos.create(
        kind="import", target=source.uuid, reason=AWKWARD, actor=actor, by_reviewer=False
    )
    undo.skipped.create(building=depot, name=depot.name, why="changed")


def _leave_work_undone(town):
    acting = {"campaign": town.campaign, "actor": town.user("coordinator")}
    scenario = start_scenario(**acting, record="station", pga_g=0.3)
    while not scenario.chunks.exists():
        scenario_runs.take_step(scenario.pk)
    with patch.object(dispatch, "BATCH_SIZE", 1):
        buildings = Building.objects.filter(name__in=["Depot", "Hall"])
        dispatch.assign(**acting, buildings=buildings, assignee=town.user("inspector"))
    waiting_uploads.keep(town.campaign, b"0.00 0.01\n0.01 0.02\n")
    town.send(inspection("red", building={"name": "Unscored"}), scored=False)


def answers(token, questions=QUESTIONS):
    client = Client(HTTP_AUTHORIZATION=f"Bearer {token}", SERVER_NAME="localhost")
    return {question: client.get(API + question).json() for question in questions}


def kept_models():
    return schema.kept_models(schema.applied_migrations())


def every_row():
    """Through the ORM, which the backup does not use."""
    return {
        label: list(model._base_manager.order_by("pk").values())
        for label, model in kept_models().items()
    }


def every_file(root=None):
    root = Path(root or settings.MEDIA_ROOT)
    return {
        path.relative_to(root).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in sorted(root.rglob("*"))
        if path.is_file()
    }


def without(value, *keys):
    if isinstance(value, dict):
        return {key: without(inner, *keys) for key, inner in value.items() if key not in keys}
    return [without(inner, *keys) for inner in value] if isinstance(value, list) else value


def as_restored(value):
    """Without the values that a restore changes on purpose."""
    if "rows" in value:
        value = value | {"rows": as_restored(value["rows"])}
    if heads := value.get("inspections.feedhead"):
        value = value | {"inspections.feedhead": without(heads, "position")}
    return without(value, "revision", "feed_position", "last_entry_id")


def state(token):
    rows = without(every_row(), "last_used_at")
    asked = answers(token, (*QUESTIONS, "map/bounds/"))
    return as_restored({"rows": rows, "files": every_file(), "answers": asked})


def call(installation, function, *arguments, module=__name__):
    """Run one of these functions, or of another module's, inside a real installation."""
    code = (
        f"import json; from {module} import {function}; "
        f"print(json.dumps({function}(*{arguments!r}), default=str))"
    )
    return json.loads(installation.run("shell", "--verbosity=0", "--command", code).stdout)
