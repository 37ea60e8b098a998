"""The `quaketag` command: Django's manage.py, with a short help and our exit codes."""

import os
import secrets
import sys

from config.version import __version__

# These read only the file they are given, so they must not create a data folder.
STANDALONE_COMMANDS = {"assess", "capacity", "record"}
BAD_INPUT = 2


def main() -> None:
    arguments = sys.argv[1:]
    first = arguments[0] if arguments else "help"
    if first in {"--version", "version"}:
        print(f"quaketag {__version__}")
        return
    wants_overview = first in {"help", "--help", "-h"} and len(arguments) <= 1
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    if wants_overview or first in STANDALONE_COMMANDS:
        os.environ.setdefault("QUAKETAG_SECRET_KEY", secrets.token_urlsafe(50))

    import django
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line, get_commands

    try:
        django.setup()
    except ImproperlyConfigured as error:
        _refuse(str(error))
    if wants_overview:
        _print_overview()
    elif first != "help" and first not in get_commands():
        _refuse(f"there is no command {first!r}. 'quaketag help' lists them.")
    else:
        execute_from_command_line(["quaketag", *arguments])


def _refuse(message: str) -> None:
    print(f"quaketag: {message}", file=sys.stderr)
    sys.exit(BAD_INPUT)


def _print_overview() -> None:
    from django.core.management import get_commands, load_command_class

    print("usage: quaketag COMMAND [options]\n")
    for name, app in sorted(get_commands().items()):
        if app == "inspections":
            print(f"  {name:<18}{load_command_class(app, name).help}")
    print("\n'quaketag help COMMAND' gives its options. Django's own commands work too.")
