"""Bring translations up to date with the source, and compile them: python locale/extract.py tr ja

Python, the templates and the scripts share one domain, so a sentence is translated once.
"""

import argparse
import ast
import json
import re
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("config", "inspections", "response_sim", "scoring")
SCRIPTS = sorted(f"static/{p.name}" for p in ROOT.glob("static/*/") if p.name != "vendor")

# What the leading arguments of each marking function are.
_ARGUMENTS = {
    "_": ("text",),
    "N_": ("text",),
    "gettext": ("text",),
    "gettext_noop": ("text",),
    "ngettext": ("text", "plural"),
    "pgettext": ("context", "text"),
    "npgettext": ("context", "text", "plural"),
}
_DOUBLE_QUOTED = r'"(?:[^"\\\n]|\\.)*"'
_QUOTED = rf"u?(?:{_DOUBLE_QUOTED}|'(?:[^'\\\n]|\\.)*')"
_TEMPLATE_CALL = re.compile(rf"\b(?:_|n?p?gettext)\({_QUOTED}(?:, {_QUOTED})*(?:, count)?\)")
# A pattern, unlike Babel's reader of JavaScript, sees into nested template literals.
_SCRIPT_CALL = re.compile(rf"(?<![\w$])N?_\(\s*({_DOUBLE_QUOTED})\s*[,)]")
_HEADER = """\
# {name} for quaketag.
# Model-written. Have a local engineer check it before placards are posted.
# See docs/officials/languages.md.
msgid ""
msgstr ""
"Project-Id-Version: quaketag\\n"
"Language: {language}\\n"
"Plural-Forms: {plural_forms}\\n"
"MIME-Version: 1.0\\n"
"Content-Type: text/plain; charset=utf-8\\n"
"Content-Transfer-Encoding: 8bit\\n"

"""


class Sentence(NamedTuple):
    text: str
    plural: str | None = None
    context: str | None = None


def in_python(source: str) -> Iterator[Sentence]:
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
        name = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
        roles = _ARGUMENTS.get(name.removesuffix("_lazy"), ())
        given = {
            role: argument.value
            for role, argument in zip(roles, call.args, strict=False)
            if isinstance(argument, ast.Constant) and isinstance(argument.value, str)
        }
        if given.get("text") and len(given) == len(roles):
            yield Sentence(**given)


def in_template(source: str) -> Iterator[Sentence]:
    return in_python("\n".join(_TEMPLATE_CALL.findall(templatize(source))))


def in_script(source: str) -> Iterator[Sentence]:
    return (Sentence(json.loads(quoted)) for quoted in _SCRIPT_CALL.findall(source))


def sentences() -> dict[Sentence, list[str]]:
    """Every marked sentence and the files that use it, in the order of the source."""
    readers = [
        *((package, "*.py", in_python) for package in PACKAGES),
        ("templates", "*.html", in_template),
        *((folder, "*.js", in_script) for folder in SCRIPTS),
    ]
    found: dict[Sentence, list[str]] = {}
    for folder, pattern, read in readers:
        for path in sorted((ROOT / folder).rglob(pattern)):
            for sentence in dict.fromkeys(read(path.read_text(encoding="utf-8"))):
                found.setdefault(sentence, []).append(path.relative_to(ROOT).as_posix())
    return found


def po_path(language: str) -> Path:
    return ROOT / "locale" / language / "LC_MESSAGES" / "django.po"


def load(language: str) -> Catalog:
    if not po_path(language).exists():
        return Catalog(locale=language, fuzzy=False)
    with po_path(language).open("rb") as file:
        return read_po(file, abort_invalid=True)


def updated(old: Catalog, found: dict[Sentence, list[str]]) -> Catalog:
    """The source's sentences with the translations that they have. A changed one starts empty."""
    new = Catalog(locale=old.locale, fuzzy=False)
    for (text, plural, context), files in found.items():
        key = (text, plural) if plural else text
        message = new.add(key, locations=[(file, 0) for file in files], context=context)
        # Babel would take "50 % of" for a format.
        message.flags.clear()
        known = old.get(text, context)
        if known and known.id == message.id and not known.fuzzy:
            message.string, message.user_comments = known.string, known.user_comments
    return new


def save(language: str, catalog: Catalog) -> None:
    """Write the .po file, and the .mo file that Django reads."""
    entries = BytesIO()
    write_po(entries, catalog, width=0, omit_header=True, include_lineno=False)
    name = catalog.locale.english_name if catalog.locale else language
    header = _HEADER.format(name=name, language=language, plural_forms=catalog.plural_forms)
    path = po_path(language)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(header.encode() + entries.getvalue().rstrip() + b"\n")
    compiled = BytesIO()
    write_mo(compiled, load(language))
    path.with_suffix(".mo").write_bytes(compiled.getvalue())


def untranslated(catalog: Catalog) -> list[str]:
    return [
        str(message.id)
        for message in catalog
        if message.id and not (all(message.string or [""]) and message.string)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("languages", nargs="+", metavar="LANGUAGE", help="a code such as tr or ja")
    languages = parser.parse_args().languages
    found = sentences()
    for language in languages:
        catalog = updated(load(language), found)
        save(language, catalog)
        print(f"{language}: {len(catalog)} sentences, {len(untranslated(catalog))} untranslated")


if __name__ == "__main__":
    main()
