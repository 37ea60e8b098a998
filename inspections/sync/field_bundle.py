"""The field app as one release: its files, under a name that changes when any of them does.

A tablet therefore holds one release or the next, never a mixture.
"""

import base64
import hashlib
import json
import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import translation

from inspections.placards.content import WEAKNESSES
from inspections.placards.restrictions import ready_made
from inspections.placards.wording import NOTES, READY_MADE_RESTRICTIONS, TAG_WORDING, rules_of
from inspections.sync.field_definition import FORMAT_VERSION, field_definition
from scoring import STANDARD_POLICY

SCOPE = "/field/"
WORKER = "field/service-worker.js"
_FILES = (
    *("field/**/*.js", "field/**/*.css", "field/icons/*.png"),
    *("shared/base.css", "shared/*.js", "shared/icon.svg"),
    *("vendor/htm.js", "vendor/idb.js", "vendor/preact*.js", "vendor/leaflet/leaflet.*"),
)
_NOT_MODULES = ("vendor/leaflet/leaflet.js", "shared/old-browser.js")
_QUOTED = re.compile(r'(?<![\w\\])"((?:[^"\\\n]|\\.)*)"')


@dataclass(frozen=True)
class Bundle:
    release: str
    files: dict[str, bytes]
    page: bytes
    worker: bytes

    def url_of(self, name: str) -> str:
        return _base_url(self.release) + name


def current_bundle() -> Bundle:
    if settings.DEBUG:
        build_bundle.cache_clear()
    return build_bundle()


@cache
def build_bundle() -> Bundle:
    root = settings.ASSETS_DIR / "static"
    paths = sorted({path for pattern in _FILES for path in root.glob(pattern)})
    files = {path.relative_to(root).as_posix(): path.read_bytes() for path in paths}
    worker = files.pop(WORKER)
    standard = field_definition(STANDARD_POLICY, {}, [])
    files["definition.json"] = json.dumps(standard, separators=(",", ":")).encode()
    sentences = _sentences_in(files)
    for language, _name in settings.LANGUAGES:
        files[f"languages/{language}.json"] = _catalogue(sentences, language)

    integrity = {name: _integrity(content) for name, content in files.items()}
    everything = json.dumps(integrity).encode() + worker + _page("", files)
    release = hashlib.sha256(everything).hexdigest()[:12]
    page = _page(release, files)
    by_url = {_base_url(release) + name: value for name, value in integrity.items()}
    listing = json.dumps({"name": release, "files": by_url | {SCOPE: _integrity(page)}})
    return Bundle(release, files, page, f"const RELEASE = {listing};\n".encode() + worker)


def _base_url(release: str) -> str:
    return f"{SCOPE}app/{release}/"


def _integrity(content: bytes) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(content).digest()).decode()


def _page(release: str, files: dict[str, bytes]) -> bytes:
    context = {
        "base": _base_url(release),
        "modules": [name for name in files if name.endswith(".js") and name not in _NOT_MODULES],
        "config": {
            "release": release,
            "definition_version": FORMAT_VERSION,
            "languages": settings.LANGUAGES,
            "tile_url": settings.MAP_TILE_URL,
            "tile_credit": settings.MAP_TILE_CREDIT,
            "placard": _placard_wording(),
        },
    }
    with translation.override(settings.LANGUAGE_CODE):
        return render_to_string("sync/app.html", context).encode()


def _placard_wording() -> dict[str, Any]:
    """Part of the release, not of the setup, so that the scripts never meet an older wording."""
    return {
        "tags": {tag: {**words, "rules": rules_of(tag)} for tag, words in TAG_WORDING.items()},
        "notes": NOTES,
        "weaknesses": WEAKNESSES,
        "ready_made": ready_made(),
    }


def _sentences_in(files: dict[str, bytes]) -> list[str]:
    """Every text that the app could translate: those in its scripts, and those it is sent."""
    definition = json.loads(files["definition.json"])
    sent = json.dumps([definition, TAG_WORDING, NOTES, READY_MADE_RESTRICTIONS])
    found = {json.loads(f'"{text}"') for text in _QUOTED.findall(sent)}
    for name, content in files.items():
        if name.startswith("field/") and name.endswith(".js"):
            source = content.decode()
            # A call inside an attribute's own quotes would put the plain search out of step.
            texts = _QUOTED.findall(source) + re.findall(r"_\(\s*" + _QUOTED.pattern, source)
            found.update(re.sub(r"\\(.)", r"\1", text) for text in texts)
    return sorted(found - {""})


def _catalogue(sentences: list[str], language: str) -> bytes:
    with translation.override(language):
        translated = {english: translation.gettext(english) for english in sentences}
    differing = {english: text for english, text in translated.items() if text != english}
    return json.dumps(differing, ensure_ascii=False).encode()
