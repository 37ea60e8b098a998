"""What the commands draw for a person."""

import sys

from rich.console import Console, RenderableType
from rich.progress import Progress


def progress_bar() -> Progress:
    """On standard error, and only if a person is watching it."""
    return Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())


def for_people(*parts: RenderableType) -> str:
    """Text from files is never read as markup."""
    console = Console(
        markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 120
    )
    with console.capture() as capture:
        for part in parts:
            console.print(part)
    return capture.get().rstrip()
