import secrets

from django.contrib.auth.models import User

from inspections.demo.town import COORDINATOR, SLUG, build_town
from inspections.lib.errors import Invalid
from inspections.management.commands import serve
from inspections.models.campaigns import Campaign
from inspections.people.services.members import set_password


class Command(serve.Command):
    help = "Serve an invented town, with a generated sign-in."

    def prepare(self) -> tuple[dict[str, str], str]:
        campaign = Campaign.objects.filter(slug=SLUG).first()
        if campaign is None and not User.objects.filter(username=COORDINATOR).exists():
            self.stderr.write("Inventing a town ...", style_func=str)
            campaign = build_town()
        if campaign is None or not campaign.is_demo:
            raise Invalid(
                "This installation already has a campaign or a user named demo. "
                "Set QUAKETAG_DATA_DIR to another folder."
            )
        password = secrets.token_urlsafe(12)
        set_password(user=User.objects.get(username=COORDINATOR), password=password)
        advice = (
            "The town and its data are invented. Sign in with\n"
            f"  Username: {COORDINATOR}\n  Password: {password}"
        )
        return {"campaign": SLUG, "username": COORDINATOR, "password": password}, advice
