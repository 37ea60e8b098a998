"""One of everything that an address can name, for tests that walk every route."""

from uuid import uuid4

from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.aftershocks.services.checks import ask_for_check
from inspections.aftershocks.services.records import add_record
from inspections.aftershocks.services.scenarios import start_scenario
from inspections.campaigns.services.policies import propose_policy
from inspections.core.documents import PhotoNote
from inspections.demo.aftershock import invented_grid, invented_record
from inspections.imports.services.uploads import upload
from inspections.models.devices import Device
from inspections.models.photos import Photo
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
    inspection = building.inspections.get()
    announce_photos(inspection=inspection, photos=[PhotoNote(id=str(uuid4()), member="")])
    photo = Photo.objects.get(inspection=inspection)
    store_photo(photo=photo, content=picture(), actor=actor)
    record = add_record(**acting, record=invented_record(), name="station")
    ask_for_check(inspection=inspection, actor=actor, request={"record": "station", "scale": 0.1})
    scenario = start_scenario(**acting, record="station", grid=invented_grid(campaign))
    change = propose_policy(**acting, name="local", thresholds={"margin_red": 0.9}, options={})
    run_jobs()

    register = SimpleUploadedFile("register.csv", b"address,lat,lon\n1 Mill Lane,37.0,37.0\n")
    invitation, secret = invite(**acting, role="inspector")
    member = town.user("inspector", "bystander")
    town.client().force_login(member)
    return {
        "buildings": building.uuid,
        "review": building.uuid,
        "inspections": inspection.uuid,
        "checks": inspection.uuid,
        "photos": photo.uuid,
        "postings": uuid4(),
        "records": record.uuid,
        "waves": "wave_s",
        "scenarios": scenario.uuid,
        "policy": change.uuid,
        "policy-changes": change.uuid,
        "imports": upload(**acting, kind="buildings", file=register).uuid,
        "export": "csv",
        "invitations": invitation.uuid,
        "members": member.pk,
        "people": member.pk,
        "access": issue_token(user=member)[0].uuid,
        "tokens": member.tokens.get().uuid,
        "devices": Device.objects.filter(user=member).get().uuid,
        "teams": create_team(**acting, name="North").pk,
        "p": building.public_code,
        "join": secret,
        "reset": start_reset(membership=member.memberships.get(), actor=actor)[1],
    }
