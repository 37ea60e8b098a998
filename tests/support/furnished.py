"""One of everything that an address can name, for tests that walk every route."""

from datetime import UTC, datetime
from uuid import uuid4

from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.aftershocks.services.checks import ask_for_check
from inspections.aftershocks.services.marking import mark_due
from inspections.aftershocks.services.records import add_record
from inspections.aftershocks.services.scenarios import start_scenario
from inspections.buildings.services import set_stage
from inspections.campaigns.services.policies import propose_policy
from inspections.core.documents import PhotoNote
from inspections.core.selectors.life import stages_of
from inspections.core.services.decisions import decide, record_posting
from inspections.demo.aftershock import invented_grid, invented_record
from inspections.dispatch.services import assign
from inspections.forecast.plans.proposing import propose_plan
from inspections.imports.readers.messages import note
from inspections.imports.services.held_forms import hold
from inspections.imports.services.uploads import upload
from inspections.models.devices import Device
from inspections.models.photos import Photo
from inspections.models.webhooks import Event
from inspections.people.services.invitations import invite
from inspections.people.services.password_resets import start_reset
from inspections.people.services.teams import create_team
from inspections.people.services.tokens import issue_token
from inspections.photos.services import announce_photos, store_photo
from tests.support.photos import picture
from tests.support.town import run_jobs

PRIVATE = "Zeytinburnu-private"


def furnish(town):
    """What to put in an address after each of its collections' names."""
    campaign, actor = town.campaign, town.user("coordinator")
    acting = {"campaign": campaign, "actor": actor}
    town.inspect("green", building={"latitude": 37.01, "longitude": 37.01})
    building = town.inspect(
        "yellow",
        building={"name": "Mill", "latitude": 37.0, "longitude": 37.0},
        survey={"storey_count": 2},
        notes=PRIVATE,
    )
    set_stage(building=building, user=actor, stage="under_repair")
    inspection = building.inspections.get()
    building.refresh_from_db()
    decision = decide(
        building=building,
        reviewer=town.user("reviewer"),
        revision=building.revision,
        kind="accept",
        inspection_id=inspection.uuid,
        reason="Seen.",
    )
    posting = record_posting(building=building, user=town.user("inspector"), tag="yellow")
    announce_photos(inspection=inspection, photos=[PhotoNote(id=str(uuid4()), member="")])
    photo = Photo.objects.get(inspection=inspection)
    store_photo(photo=photo, content=picture(), actor=actor)
    record = add_record(**acting, record=invented_record(), name="station")
    ask_for_check(inspection=inspection, actor=actor, request={"record": "station", "scale": 0.1})
    scenario = start_scenario(**acting, record="station", grid=invented_grid(campaign))
    change = propose_policy(**acting, name="local", thresholds={"margin_red": 0.9}, options={})
    team = create_team(**acting, name="North")
    plan = propose_plan(**acting, teams={team.pk: []}, size=5)
    run_jobs()

    register = SimpleUploadedFile("register.csv", b"address,lat,lon\n1 Mill Lane,37.0,37.0\n")
    forms = campaign.imports.create(kind="forms", status="stopped", file_name="forms.csv")
    described = {"register_number": None, "name": "", "address": PRIVATE, "latitude": None}
    form = {"id": str(uuid4()), "inspected_at": "2026-03-01", "building": described}
    hold(source=forms, row=2, document=form, doubt=note("no_match", value=PRIVATE))
    invitation, secret = invite(**acting, role="inspector")
    member = town.user("inspector", "bystander")
    town.client().force_login(member)
    return {
        "buildings": building.uuid,
        "review": building.uuid,
        "items": building.uuid,
        "inspections": inspection.uuid,
        "checks": inspection.uuid,
        "photos": photo.uuid,
        "postings": posting.uuid,
        "decisions": decision.uuid,
        "stages": stages_of([building.pk])[0].uuid,
        "records": record.uuid,
        "waves": "wave_s",
        "scenarios": scenario.uuid,
        "markings": mark_due(
            scenario=scenario,
            actor=actor,
            happened_at=datetime(2020, 1, 1, tzinfo=UTC),
            from_pga_g=0,
        ).id,
        "assignments": assign(
            **acting, buildings=campaign.buildings.filter(pk=building.pk), assignee=actor
        ).id,
        "policy": change.uuid,
        "policy-changes": change.uuid,
        "imports": upload(**acting, kind="buildings", file=register).uuid,
        "held-forms": form["id"],
        "exchange": 1,
        "export": "csv",
        "webhooks": campaign.webhooks.create(
            url=f"http://127.0.0.1/{PRIVATE}", events=Event.values, paused=True, last_entry_id=0
        ).uuid,
        "invitations": invitation.uuid,
        "members": member.pk,
        "people": member.pk,
        "access": issue_token(user=member)[0].uuid,
        "tokens": member.tokens.get().uuid,
        "devices": Device.objects.filter(user=member).get().uuid,
        "teams": team.pk,
        "plans": plan.uuid,
        "p": building.public_code,
        "join": secret,
        "reset": start_reset(membership=member.memberships.get(), actor=actor)[1],
    }
