import os
from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import CommandParser
from django.db import transaction

from inspections.lib.errors import Invalid
from inspections.management.base import BaseQuaketagCommand, campaign_named
from inspections.management.terminal import ask_for_password
from inspections.models.campaigns import Role
from inspections.people.services.members import (
    new_user,
    save_new_user,
    set_membership,
    set_password,
)
from inspections.people.services.tokens import issue_token, revoke_tokens


class Command(BaseQuaketagCommand):
    help = "Add a person to a campaign, creating their account if it is new."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", help="the name that they sign in with")
        parser.add_argument("--campaign", required=True, metavar="SLUG")
        parser.add_argument("--role", required=True, choices=Role.values)
        parser.add_argument(
            "--also-reviews", action="store_true", help="a coordinator who may decide tags too"
        )
        parser.add_argument(
            "--token", action="store_true", help="print an API token; no password is needed"
        )
        parser.add_argument(
            "--revoke-tokens", action="store_true", help="end the API tokens that they have now"
        )

    def handle(self, *, name: str, role: str, token: bool, **options: Any) -> None:
        campaign = campaign_named(options["campaign"])
        if not name.isprintable():
            raise Invalid.field("name", "Expected letters, digits and @ . + - _ only.")
        user = User.objects.filter(username=User.normalize_username(name)).first()
        password = os.environ.get("QUAKETAG_PASSWORD") or None
        if not (password or token or (user and user.has_usable_password())):
            password = ask_for_password("set QUAKETAG_PASSWORD, or use --token")
        # Hashing is slow, so it comes before the transaction.
        if user is None:
            user = new_user(username=name, password=password)
        elif password and not user.check_password(password):
            set_password(user=user, password=password)
        with transaction.atomic():
            if user.pk is None:
                save_new_user(user)
            if options["revoke_tokens"]:
                revoke_tokens(tokens=user.tokens.all(), actor=None)
            member = user.memberships.filter(campaign=campaign).first()
            set_membership(
                campaign=campaign,
                user=user,
                role=role,
                also_reviews=options["also_reviews"],
                team=member.team if member else None,
            )
            secret = issue_token(user=user, name="command line")[1] if token else None
        said = f"{user.username} is now a member of {campaign.slug}, as {role}."
        self.report(
            {"user": user.username, "campaign": campaign.slug, "role": role, "token": secret},
            f"{said} This token is shown only once:\n{secret}" if secret else said,
        )
