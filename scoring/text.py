"""Marks English text for extraction; whoever shows it translates it."""


def N_(text: str) -> str:
    return text
