"""What other people's programs, databases and tablets rely on may grow, but never change.

`pinned.json` holds the record. To pin what a release has added:

    python manage.py shell -c "from tests.test_pinned import record; record()"
"""

import inspect
import json
import re
from datetime import timedelta
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import pytest
from django.contrib.staticfiles import finders
from django.core.management import call_command, get_commands, load_command_class
from django.urls import URLResolver, get_resolver, resolve
from drf_spectacular.generators import SchemaGenerator

from config import settings
from config.celery import app
from inspections.jobs.kinds import kinds

ROOT = Path(__file__).parents[1]
RECORD = Path(__file__).with_name("pinned.json")

PLAIN = (str, int, float, bool, type(None))
PUBLIC_PACKAGES = ("scoring", "scoring.aftershock", "response_sim")
OTHER_DOCUMENTED_NAMES = ("response_sim.readers.read_record", "response_sim.shakemap.read_shakemap")
SCHEMA_PROSE = {"description", "summary", "title", "examples", "tags", "x-labels", "x-spec-enum-id"}
# The bounds of a whole number that only the database sets differ between databases.
DATABASE_BOUNDS = (-(2**63), -(2**31), -(2**15), 2**15 - 1, 2**31 - 1, 2**63 - 1, "int64")
SETTINGS_THAT_VARY = {"DATABASES", "SECRET_KEY", "VERSION"}
DEFAULTS_THAT_VARY = {"workers", "processes", "concurrency", "threads", "jobs"}


def routes(resolver=None, prefix="", namespace=""):
    found = {}
    for entry in (resolver or get_resolver()).url_patterns:
        if isinstance(entry, URLResolver):
            inner = f"{namespace}{entry.namespace}:" if entry.namespace else namespace
            found |= routes(entry, prefix + str(entry.pattern), inner)
        else:
            found[prefix + str(entry.pattern)] = namespace + entry.name
    return found


def shape(node):
    """A part of the OpenAPI schema in short, without its prose. A `?` marks what is optional."""
    if isinstance(node, list):
        return [shape(item) for item in node]
    if not isinstance(node, dict):
        return node
    kept = {}
    for key, value in node.items():
        if key == "properties":
            required = node.get("required", [])
            kept |= {
                f".{name}{'?' * (name not in required)}": shape(v) for name, v in value.items()
            }
        elif key == "parameters":
            kept |= {
                f"{p['in']} {p['name']}{'?' * (not p.get('required'))}": shape(p["schema"])
                for p in value
            }
        elif key == "content":
            kept |= {m.partition("/")[2]: shape(body.get("schema")) for m, body in value.items()}
        elif key == "security":
            kept[key] = [name for scheme in value for name in scheme]
        elif not (
            key in SCHEMA_PROSE
            or value in (None, *DATABASE_BOUNDS)
            or (key == "required" and isinstance(value, list))
        ):
            kept[key] = shape(value)
    if kept.keys() in ({"type"}, {"$ref"}) and isinstance(only := next(iter(kept.values())), str):
        return only.rpartition("/")[2]
    return kept


def openapi():
    schema = SchemaGenerator().get_schema(public=True)
    return {
        f"{method} {path}": shape(operation)
        for path, operations in schema["paths"].items()
        for method, operation in operations.items()
    } | {
        f"{kind} {name}": shape(component)
        for kind, components in schema["components"].items()
        for name, component in components.items()
    }


def options_of(command):
    parser = load_command_class("inspections", command).create_parser("quaketag", command)
    djangos = {name for name in parser._option_string_actions if name not in parser.format_usage()}
    found, place = {}, 0
    for action in parser._actions:
        if djangos & set(action.option_strings):
            continue
        facts = {"required": action.required, "nargs": action.nargs}
        if action.choices:
            facts["choices"] = list(action.choices)
        if isinstance(action.default, PLAIN) and action.dest not in DEFAULTS_THAT_VARY:
            facts["default"] = action.default
        place += not action.option_strings
        found |= dict.fromkeys(action.option_strings or [f"argument {place}"], facts)
    return found


def commands():
    return {name: options_of(name) for name, of in get_commands().items() if of == "inspections"}


def job_queues():
    return {name: kind.queue for name, kind in kinds().items()}


def celery():
    app.loader.import_default_modules()
    return {
        "tasks": sorted(name for name in app.tasks if not name.startswith("celery.")),
        "queues": [queue.name for queue in app.conf.task_queues],
    }


def setting(value):
    """A value that is the same on every machine. A path into our own code need only resolve."""
    if isinstance(value, dict):
        return {k: "varies" if k in SETTINGS_THAT_VARY else setting(v) for k, v in value.items()}
    if isinstance(value, list | tuple):
        return [setting(item) for item in value]
    if isinstance(value, str) and value.startswith("inspections."):
        resolve_name(value)
        return "ours"
    if isinstance(value, timedelta):
        return value.total_seconds()
    return value if isinstance(value, PLAIN) else "varies"


def default_settings():
    """RATE_LIMITS is among them, with each limit's name."""
    return setting({name: value for name, value in vars(settings).items() if name.isupper()})


def environment():
    sources = (path for top in ("config", "inspections") for path in (ROOT / top).rglob("*.py"))
    text = "".join(path.read_text(encoding="utf-8") for path in sources)
    return {"variables": sorted({*re.findall(r'"(QUAKETAG_\w+|DATABASE_URL|REDIS_URL)"', text)})}


def arguments_of(function):
    """Each as `place:name=default`; one that is only passed by name has no place."""
    found = []
    for place, argument in enumerate(inspect.signature(function).parameters.values()):
        text = (
            argument.name if argument.kind >= argument.KEYWORD_ONLY else f"{place}:{argument.name}"
        )
        if argument.default is not argument.empty:
            text += f"={argument.default!r}" if isinstance(argument.default, PLAIN) else "="
        found.append(text)
    return found


def interface_of(thing):
    if inspect.isfunction(thing):
        return arguments_of(thing)
    if not inspect.isclass(thing):
        return "value"
    if issubclass(thing, dict):
        return {"keys": list(thing.__annotations__)}
    ours = [base for base in thing.__mro__ if base.__module__.startswith(PUBLIC_PACKAGES)]
    members = {name: v for base in ours[::-1] for name, v in vars(base).items() if name[0] != "_"}
    found = {name: arguments_of(v) for name, v in members.items() if inspect.isfunction(v)}
    found["properties"] = [name for name, v in members.items() if isinstance(v, property)]
    if not issubclass(thing, Exception) or inspect.isfunction(thing.__init__):
        found["arguments"] = arguments_of(thing)
    return found


def python_names():
    names = [f"{top}.{name}" for top in PUBLIC_PACKAGES for name in import_module(top).__all__]
    found = {}
    for name in (*names, *OTHER_DOCUMENTED_NAMES):
        module, _, attribute = name.rpartition(".")
        found[name] = interface_of(getattr(import_module(module), attribute))
    return found


def tablet_files():
    """An installed tablet asks for these by address. The rest come under a release's own name."""
    names = ("field/icons/192.png", "field/icons/512.png", "field/service-worker.js")
    return {"static": [name for name in names if finders.find(name)]}


PARTS = {
    part.__name__: part
    for part in (
        *(routes, openapi, commands, job_queues, celery),
        *(default_settings, environment, python_names, tablet_files),
    )
}


def record():
    def lines(part):
        entries = sorted(part().items())
        return ",\n".join(json.dumps(dict([e]), separators=(",", ":"))[1:-1] for e in entries)

    parts = ",\n".join(f'"{name}":{{\n{lines(part)}\n}}' for name, part in PARTS.items())
    RECORD.write_text(f"{{\n{parts}\n}}\n", encoding="utf-8")


def recorded(part):
    return json.loads(RECORD.read_text(encoding="utf-8"))[part]


def losses(then, now, where=""):
    """What `then` holds and `now` does not."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key, value in then.items():
            if key in now:
                yield from losses(value, now[key], f"{where}/{key}")
            else:
                yield f"{where}/{key} is gone"
    elif isinstance(then, list) and isinstance(now, list):
        for item in then:
            if all(any(losses(item, other)) for other in now):
                yield f"{where} lacks {item}"
    elif then != now:
        yield f"{where} was {then}, and is {now}"


@pytest.mark.parametrize("part", PARTS)
def test_nothing_pinned_is_removed_or_changed(part):
    assert recorded(part)
    assert list(losses(recorded(part), json.loads(json.dumps(PARTS[part]())))) == []


def test_an_addition_passes_and_a_removal_or_change_does_not():
    then = {"a": [1, {"b": 2}], "c": "d"}
    assert list(losses(then, {"a": [0, {"b": 2, "e": 3}, 1], "c": "d", "f": 4})) == []
    assert list(losses(then, {"a": [1, {"b": 3}]})) == ["/a lacks {'b': 2}", "/c is gone"]
    assert list(losses(then, then | {"c": "e"})) == ["/c was d, and is e"]


def test_no_route_is_hidden_by_an_earlier_one():
    samples = {"uuid": "0a1b2c3d-0000-4000-8000-000000000000", "int": "7"}
    for route, name in recorded("routes").items():
        address = re.sub(r"<(\w+):\w+>", lambda part: samples.get(part[1], "sample"), route)
        assert resolve(f"/{address}").view_name == name


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", check=True, dry_run=True, verbosity=0)
