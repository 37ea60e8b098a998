from getpass import getuser
from typing import Any

from django.contrib.auth.management.commands import changepassword
from django.contrib.auth.models import User
from django.core.management.base import CommandParser

from inspections.people.selectors import tokens_of
from inspections.people.services.members import end_old_password
from inspections.people.services.tokens import revoke_tokens


class Command(changepassword.Command):
    help = "Change a person's password, and sign their devices out."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--revoke-tokens", action="store_true", help="end their API tokens too")

    def handle(self, *arguments: Any, **options: Any) -> str:
        said = str(super().handle(*arguments, **options))
        user = User.objects.get(username=options["username"] or getuser())
        end_old_password(user=user)
        if options["revoke_tokens"]:
            revoke_tokens(tokens=user.tokens.all(), actor=None)
        elif tokens_of(user).exists():
            said += "\nTheir API tokens still work. To end them too, add --revoke-tokens."
        return said
