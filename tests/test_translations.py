import re
import runpy
from collections import Counter
from html import escape
from html.parser import HTMLParser
from pathlib import Path
from types import SimpleNamespace

import pytest
from django.conf import settings
from django.test import Client
from django.utils import translation

from inspections.aftershocks.forms import NumberField
from inspections.buildings.forms import CoordinateField
from inspections.demo.town import COORDINATOR, build_town
from inspections.placards.wording import NOTES, TAG_WORDING
from scoring import Survey
from tests.support.documents import inspection
from tests.support.town import run_jobs

tool = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[1] / "locale/extract.py")))

LANGUAGES = [code for code, _name in settings.LANGUAGES if code != settings.LANGUAGE_CODE]
every_language = pytest.mark.parametrize("language", LANGUAGES)

PLACEHOLDER = r"%\(\w+\)[sd]|\{[^{}]*\}"
MARK = re.compile(rf"%%|{PLACEHOLDER}|</?\w[^>]*>|[{{}}]")
UUID = re.compile(r"[0-9a-f]{8}-[0-9a-f-]{27}")
CLASS_V = {"storeys": [{"level": 2, "members": [{"kind": "column", "damage": "V", "count": 3}]}]}


@pytest.fixture(scope="module")
def source():
    return tool.sentences()


def pairs(language):
    """Each translated form, with the English that it stands for."""
    for message in tool.load(language):
        if message.pluralizable:
            yield from ((message.id[1], form) for form in message.string if form)
        elif message.id and message.string:
            yield message.id, message.string


def said(language, english):
    with translation.override(language):
        text = translation.gettext(english)
    assert text != english
    return text


def reader(town, language):
    client = town.client("viewer")
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = language
    return client


def test_sentences_are_found_in_each_kind_of_source():
    python = """f"{_('A')}"; N_("B" "b"); pgettext_lazy("c", "C"); ngettext("D", "Ds", n); _(x)"""
    template = """{% translate "5 % A" context "a" %} _("no") {% link _("B") %}
        {% blocktranslate trimmed count n=n %} It's
        one {% plural %} {{ n }} {% endblocktranslate %}"""
    script = 'html`<a title="${_("A")}">${on && html`${_(\n  "\\"B\\" {n}",\n)}`}`; [...N_("C")]'

    assert list(tool.in_python(python)) == [
        ("A", None, None),
        ("Bb", None, None),
        ("C", None, "c"),
        ("D", "Ds", None),
    ]
    assert list(tool.in_template(template)) == [
        ("5 %% A", None, "a"),
        ("B", None, None),
        ("It's one", "%(n)s", None),
    ]
    assert [found.text for found in tool.in_script(script)] == ["A", '"B" {n}', "C"]


def test_no_script_marks_a_sentence_in_a_way_that_is_not_found():
    for folder in tool.SCRIPTS:
        for path in (tool.ROOT / folder).rglob("*.js"):
            script = path.read_text(encoding="utf-8")
            calls = re.findall(r"_\(\s*[\"'`]", script)
            assert len(calls) == len(list(tool.in_script(script))), path


def test_an_update_keeps_translations_and_guesses_none():
    old = tool.Catalog(locale="tr")
    old.add("Do not enter", "Girmeyin", user_comments=["A note"])
    old.add("Do enter.", "Girin.")
    old.add("Red", "Yeşil", flags=["fuzzy"])
    now = {tool.Sentence(text): ["a.py"] for text in ("Red", "Do not enter", "Do not enter.")}

    new = tool.updated(old, now)

    assert [message.id for message in new if message.id] == ["Red", "Do not enter", "Do not enter."]
    assert (new["Do not enter"].string, new["Do not enter"].user_comments) == (
        "Girmeyin",
        ["A note"],
    )
    assert tool.untranslated(new) == ["Red", "Do not enter."]


@every_language
def test_every_sentence_is_translated_and_none_is_obsolete(language, source):
    catalog = tool.load(language)
    current = tool.updated(catalog, source)
    advice = f"Run: python locale/extract.py {language}"

    assert tool.untranslated(current) == [], advice
    assert [m.id for m in catalog if m.id and not current.get(m.id, m.context)] == [], advice
    assert not catalog.obsolete
    assert all(len(m.string) == catalog.num_plurals for m in catalog if m.pluralizable)
    assert "Model-written" in catalog.header_comment


@every_language
def test_placeholders_and_markup_match(language):
    for english, text in pairs(language):
        assert set(MARK.findall(text)) == set(MARK.findall(english)), text
        if "%(" in english or "%%" in english:
            assert "%" not in MARK.sub("", text), text
        # Templates trust a translation, also inside an attribute.
        assert set(text) & set('<>"') <= set(english), text


def test_no_turkish_suffix_hangs_on_a_placeholder():
    # Its vowels would depend on the value.
    glued = re.compile(rf"(?:{PLACEHOLDER})”?['’]?[^\W\d]")
    assert [text for _english, text in pairs("tr") if glued.search(text)] == []


def choices_in(schema):
    if isinstance(schema, dict):
        if "x-labels" in schema:
            yield list(schema["x-labels"].values())
        schema = list(schema.values())
    if isinstance(schema, list):
        for part in schema:
            yield from choices_in(part)


@every_language
def test_the_choices_of_a_question_stay_distinct(language):
    questions = list(choices_in(Survey.model_json_schema()))
    questions += [[words[key] for words in TAG_WORDING.values()] for key in ("colour", "heading")]
    assert len(questions) > 20
    with translation.override(language):
        for labels in questions:
            assert len({translation.gettext(label) for label in labels}) == len(labels), labels


@every_language
def test_each_language_is_offered_under_its_own_name(town, language):
    public = f"/p/{town.inspect().public_code}/?language={language}"
    for url in (town.url, public):
        page = reader(town, language).get(url).text
        assert [name for _code, name in settings.LANGUAGES if f">{name}</" not in page] == []


def test_turkish_puts_the_per_cent_sign_first(town):
    columns = [{"kind": "column", "damage": "0", "count": 12}]
    building = town.inspect(
        survey={"structure": "rc", "storeys": [{"level": 1, "members": columns}]}
    )

    for language, figure in (("en", ">100 %<"), ("tr", ">%100<")):
        assert figure in reader(town, language).get(building.get_absolute_url()).text


@pytest.mark.parametrize("field", [NumberField, CoordinateField])
@pytest.mark.parametrize("typed", ["0.25", "0,25", "０．２５", " ０.２５　"])
def test_a_number_is_read_from_a_turkish_or_japanese_keyboard(typed, field):
    assert field().clean(typed) == 0.25


@every_language
def test_the_compiled_catalogue_is_current(language):
    with translation.override(language):
        for message in tool.load(language):
            if message.id and message.string and not (message.context or message.pluralizable):
                assert translation.gettext(message.id) == message.string


@every_language
def test_a_stored_reason_is_shown_in_the_readers_language(town, language):
    building = town.inspect(survey={"structure": "rc"} | CLASS_V)
    english = "Columns in damage class {damage} on storey {storey}: {count}."
    values = {"damage": "V", "storey": 2, "count": 3}

    page = reader(town, language).get(building.get_absolute_url()).text

    assert escape(said(language, english).format(**values)) in page
    assert english.format(**values) not in page


@every_language
def test_the_api_refuses_in_the_language_asked_for(town, language):
    document = inspection(survey={"storeys": [{"level": 0}]})

    answer = town.api().post(
        f"{town.api_url}inspections/", document, headers={"Accept-Language": language}
    )

    english = "There is no level 0: the ground storey is 1, and the first basement is -1."
    assert answer.json()["error"] == {
        "code": "invalid",
        "message": said(language, "Some values are not valid."),
        "problems": [{"path": "survey.storeys[0].level", "message": said(language, english)}],
    }


@pytest.mark.parametrize("tag", TAG_WORDING)
def test_placards_follow_the_campaign_and_the_public_page_its_reader(town, tag):
    town.campaign.language, town.campaign.second_language = "tr", "ja"
    town.campaign.save()
    building, words = town.inspect(tag), TAG_WORDING[tag]

    placard = reader(town, "en").get(f"{building.get_absolute_url()}placard/").text

    for language in ("tr", "ja"):
        public = Client().get(f"/p/{building.public_code}/", headers={"Accept-Language": language})
        for english in (words["heading"], words["meaning"], *words["may"], *words["may_not"]):
            assert escape(said(language, english)) in placard
            assert escape(said(language, english)) in public.text
        assert escape(said(language, NOTES["do_not_remove"])) in placard


class Attributes(HTMLParser):
    """What a browser or a script reads from a page, as against what a person does."""

    SPOKEN = ("alt", "aria-label", "placeholder", "title")

    def __init__(self, page):
        super().__init__()
        self.found = []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        if dict(attributes).get("name") not in ("csrfmiddlewaretoken", "form_id"):
            self.found += [(name, value) for name, value in attributes if name not in self.SPOKEN]

    def numbers(self):
        return [(name, value) for name, value in self.found if re.search(r"\d", value or "")]

    def links(self):
        return [value for name, value in self.found if name == "href"]


def kind_of(url):
    return re.sub(r"\d+", "", UUID.sub("", url.partition("?")[0]))


def decimals(page, leaving_out=()):
    for sentence in leaving_out:
        for part in re.split(PLACEHOLDER, sentence):
            page = page.replace(escape(part), "") if re.search(r"\d\.\d", part) else page
    return Counter(re.findall(r"\d+\.\d+", page))


def test_a_decimal_comma_never_reaches_a_value_a_chart_a_link_or_a_form(town, django_user_model):
    campaign = build_town()
    run_jobs()
    client = Client()
    client.force_login(django_user_model.objects.get(username=COORDINATOR))
    home = f"/c/{campaign.slug}/"
    detailed = campaign.buildings.exclude(name="").earliest("pk").get_absolute_url()
    waiting, seen = [home, detailed], set()
    # Help that is written out, such as "under 0,2 mm", may follow the language.
    written_out = [english for english, text in pairs("tr") if re.search(r"\d,\d", text)]

    while waiting:
        url = waiting.pop()
        if kind_of(url) in seen or not url.startswith(home) or "/export/" in url:
            continue
        seen.add(kind_of(url))
        english, turkish = (client.get(url, headers={"Accept-Language": x}) for x in ("en", "tr"))
        assert (english.status_code, turkish.status_code) == (200, 200), url
        if english["Content-Type"].startswith("text/html"):
            assert '<html lang="tr"' in turkish.text, url
            page = Attributes(english.text)
            changed = set(page.numbers()) - set(Attributes(turkish.text).numbers())
            # A sentence that is handed to a script may hold a number.
            assert {x for x in changed if not re.search(r"[a-z]{3} [a-z]", x[1])} == set(), url
            # The size of the disk is no engineering value, and changes between two requests.
            if not url.endswith("/status/"):
                assert not decimals(english.text, written_out) - decimals(turkish.text), url
            waiting += page.links()

    assert len(seen) > 20
