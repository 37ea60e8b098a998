"""Talks to the person at the terminal: progress, tables and password prompts."""

import getpass
import sys

from rich.console import Console, RenderableType
from rich.progress import Progress

from inspections.lib.errors import Invalid


def progress_bar() -> Progress:
    """Show progress on standard error, if a person is watching it."""
    return Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())


def terminal_text(*parts: RenderableType) -> str:
    """Render tables and text for the terminal. Text from files is never read as markup."""
    console = Console(
        markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 120
    )
    with console.capture() as capture:
        for part in parts:
            console.print(part)
    return capture.get().rstrip()


def ask_for_password(otherwise: str) -> str:
    if not sys.stdin.isatty():
        if piped := sys.stdin.readline().rstrip("\r\n"):
            return piped
        raise Invalid(f"A password is needed: {otherwise}.")
    try:
        password = getpass.getpass("Password: ")
        if getpass.getpass("Again: ") != password:
            raise Invalid("The two passwords differ.")
    except (EOFError, KeyboardInterrupt):
        raise Invalid("No password was given.") from None
    return password
