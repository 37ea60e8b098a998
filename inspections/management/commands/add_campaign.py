from typing import Any
from zoneinfo import available_timezones

from django.core.management.base import CommandParser

from inspections.campaigns.services.campaigns import create_campaign
from inspections.lib.errors import Invalid
from inspections.management.base import BaseQuaketagCommand


class Command(BaseQuaketagCommand):
    help = "Create a campaign."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("slug", help="its short name, as it appears in addresses")
        parser.add_argument("--name", default="", help="its name, as it appears on placards")
        parser.add_argument("--time-zone", default="UTC", help="such as Europe/Istanbul")

    def handle(self, *, slug: str, name: str, time_zone: str, **options: Any) -> None:
        if time_zone not in available_timezones():
            raise Invalid.field("--time-zone", "Expected a name such as Europe/Istanbul.")
        campaign = create_campaign(slug=slug, name=name, time_zone=time_zone)
        self.report({"slug": slug, "name": campaign.name}, f"Created the campaign {slug}.")
