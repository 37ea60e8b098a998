"""The manual's links and paths lead somewhere, and what it points to leaves nothing out."""

import re
from importlib import import_module
from pathlib import Path

import pytest
from django.apps import apps
from django.core.management import get_commands, load_command_class
from drf_spectacular.generators import SchemaGenerator

from scoring import Result, Survey

ROOT = Path(__file__).resolve().parents[1]
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_anchor_and_image_resolves(page):
    broken = [
        f"{path.name}#{anchor}"
        for path, anchor in links(page)
        if not path.exists() or (anchor and anchor not in anchors(path))
    ]
    assert broken == []


def test_every_page_and_image_is_linked_from_another_page():
    linked = {path for page in PAGES for path, _anchor in links(page) if path != page}
    assert {*ROOT.glob("docs/**/*.md"), *ROOT.glob("docs/images/*.png")} - linked == set()


def test_the_index_leads_to_every_page():
    index = ROOT / "docs/README.md"
    assert set(ROOT.glob("docs/**/*.md")) - {path for path, _anchor in links(index)} == {index}


def test_every_source_path_that_is_named_exists():
    folders = "benchmarks|config|inspections|response_sim|scoring|static|templates|tests"
    paths = re.findall(rf"`((?:{folders})/[\w./-]*)`", MANUAL)
    assert paths and [path for path in paths if not (ROOT / path).exists()] == []


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_is_mentioned_and_every_option_explained(name):
    """An option is explained by its own help, or else shown in the manual."""
    assert re.search(rf"quaketag {name}\b", MANUAL)
    parser = load_command_class("inspections", name).create_parser("quaketag", name)
    bare = {flag for each in parser._actions if not each.help for flag in each.option_strings}
    assert bare - set(re.findall(r"--[a-z][\w-]*", MANUAL)) == set()


def test_the_api_schema_explains_every_question_and_lists_the_result():
    served = SchemaGenerator().get_schema(public=True)["components"]["schemas"]
    survey = Survey.model_json_schema()
    for name, part in {"Survey": survey, **survey["$defs"]}.items():
        for key, field in part["properties"].items():
            assert served[name]["properties"][key]["description"] == field["description"]
    assert set(served["Result"]["properties"]) == set(Result.__annotations__)


@pytest.mark.parametrize("package", ["scoring", "scoring.aftershock", "response_sim"])
def test_every_public_name_is_listed(package):
    page = PAGES[ROOT / "docs/developers/python.md"]
    assert [name for name in import_module(package).__all__ if f"`{name}`" not in page] == []


def test_each_line_of_the_diagram_is_a_foreign_key():
    models = {model.__name__: model for model in apps.get_models()}
    lines = re.findall(r"^ +(\w+) \S+--\S+ (\w+) :", MANUAL, flags=re.M)
    assert lines
    for one, many in lines:
        assert models[one] in {field.related_model for field in models[many]._meta.fields}
