import os
from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import CommandParser

from inspections.lib.computing import atomic_computing_outside
from inspections.lib.errors import Invalid
from inspections.management.base import BaseQuaketagCommand
from inspections.management.terminal import ask_for_password
from inspections.people.services.accounts import make_administrator
from inspections.people.services.members import create_user


@atomic_computing_outside
def _make(known: User | None, name: str, password: str) -> User:
    user = known or create_user(username=name, password=None)
    make_administrator(user=user, password=password)
    return user


class Command(BaseQuaketagCommand):
    help = "Create an account that can start campaigns in the browser, or reset its password."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", help="the name that they sign in with")

    def handle(self, *, name: str, **options: Any) -> None:
        if not name.isprintable():
            raise Invalid.field("name", "Expected letters, digits and @ . + - _ only.")
        password = os.environ.get("QUAKETAG_PASSWORD") or ask_for_password("set QUAKETAG_PASSWORD")
        known = User.objects.filter(username=User.normalize_username(name)).first()
        user = _make(known, name, password)
        said = f"{user.username} is now an administrator. Sign in to start a campaign."
        if known:
            said += " The account's password was replaced, and its devices and tokens cut off."
        self.report({"user": user.username, "created": known is None}, said)
