import getpass
import sys

from inspections.lib.errors import Invalid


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
