"""The manual's links lead somewhere, and it leaves out no command."""

import re
from pathlib import Path

import pytest
from django.core.management import get_commands, load_command_class

ROOT = Path(__file__).resolve().parents[1]
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
MANUAL = "\n".join(PAGES.values())
COMMANDS = sorted(name for name, app in get_commands().items() if app == "inspections")


def prose(page):
    return re.sub(r"```.*?```", "", PAGES[page], flags=re.S)


def links(page):
    """Each relative link or image, as a path and an anchor."""
    for target in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(page)):
        name, _, anchor = target.partition("#")
        yield (page.parent / name).resolve() if name else page, anchor


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.+)", prose(page), flags=re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_anchor_and_image_resolves(page):
    broken = [
        f"{path.name}#{anchor}"
        for path, anchor in links(page)
        if not path.exists() or (anchor and anchor not in anchors(path))
    ]
    assert broken == []


def test_every_page_and_image_is_linked_from_another_page():
    linked = {path for page in PAGES for path, _anchor in links(page) if path != page}
    assert {*ROOT.glob("docs/*.md"), *ROOT.glob("docs/images/*.png")} - linked == set()


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_and_option_is_mentioned(name):
    assert re.search(rf"quaketag {name}\b", MANUAL)
    usage = load_command_class("inspections", name).create_parser("quaketag", name).format_usage()
    option = re.compile(r"--[a-z][\w-]*")
    assert set(option.findall(usage)) - set(option.findall(MANUAL)) == set()
