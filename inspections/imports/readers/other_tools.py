"""From a row of another tool's export to a form, by a mapping of its columns and values."""

import re
from collections import defaultdict
from dataclasses import replace

from django.utils.translation import gettext

from inspections.exports.columns import ID_COLUMN
from inspections.imports.readers.cells import Cell, Row, is_placeholder, text_of
from inspections.imports.readers.entries import EntryReader
from inspections.imports.readers.guessing import Mapping, check_mapping, map_columns
from inspections.imports.readers.messages import FileFault, Note, RowFault, listed, note
from inspections.imports.readers.options import BUILDING_FIELDS, FIELDS, ImportOptions, Question
from inspections.imports.readers.paper_forms import Form, FormReader, codes_by_word
from inspections.imports.readers.paper_template import QUESTIONS
from inspections.imports.readers.tables import Table
from inspections.imports.readers.vocabulary import words_of
from inspections.lib.text import fold
from scoring.survey.hazards import HAZARDS
from scoring.survey.limits import MAX_STOREY_COUNT

# The best first. The later ones are KoboToolbox's, ODK's and Survey123's own.
_DATE_HEADINGS = (
    *("inspectedat", "inspectiondate", "dateofinspection", "surveydate", "date", "tarih", "調査日"),
    *("start", "today", "creationdate", "submissiontime", "submissiondate"),
)
# These list their answers from the mildest to the worst.
_GRADED = (*HAZARDS, "damage_grade", "verdict", "posted_tag")
_TEXTS = ("inspector", "reason", "restrictions", "notes")
# KoboToolbox and ArcGIS write these in UTC, and do not say so.
_UTC_HEADINGS = ("_submission_time", "creationdate", "editdate", "created_date")
# What a reviewer in ODK Central or KoboToolbox says of a submission that is not to be used.
_REFUSALS = {
    "ReviewState": ("rejected",),
    "_validation_status": ("not approved", "validation_status_not_approved"),
}
# What a repeated heading was given to tell it from the first.
_LETTER = re.compile(r" \([A-Z]{1,2}\)\Z")


def questions_in(table: Table, options: ImportOptions) -> dict[str, Question]:
    """The question that each column answers: as chosen, or else if its heading is our own word."""
    spelt = {fold(name): name for name in reversed(table.columns)}
    chosen = {
        name if name in table.columns else spelt.get(fold(name), name): each
        for name, each in options.questions.items()
    }
    for name, each in chosen.items():
        if name not in table.columns and each.question:
            raise FileFault(
                "no_such_column", option="questions", name=name, names=listed(table.columns)
            )
    taken = {each.question for each in chosen.values()}
    free = {
        name: "".join(words_of(_LETTER.sub("", name).rpartition("/")[2]))
        for name in table.columns
        if name not in chosen
    }
    guessed: dict[str, Question] = {}
    for key in QUESTIONS.keys() - {"other", "reason"}:
        headings = _DATE_HEADINGS if key == "inspected_at" else ["".join(words_of(key))]
        named = [name for heading in headings for name in free if free[name] == heading]
        # Any column of damage may hold the worst answer, so none gives way to another.
        if key not in _GRADED:
            named = [] if key in taken else named[:1]
        guessed |= dict.fromkeys(named, Question(question=key))
    found = guessed | chosen
    return {name: found[name] for name in table.columns if name in found and found[name].question}


def answers_of(mapped: Question) -> dict[str, str]:
    """Our answer for each folded value. Our own words for our answers need no mapping."""
    own = codes_by_word(QUESTIONS[mapped.question])
    return own | {fold(value): answer for value, answer in mapped.values.items()}


def building_columns(table: Table, options: ImportOptions) -> Mapping:
    """The columns that name the building, found as in a register."""
    asked = questions_in(table, options).keys() - set(options.columns.values())
    rest = replace(table, columns=[name for name in table.columns if name not in asked])
    # A tool numbers its submissions, so a guessed number could pick the wrong building.
    unguessed = dict.fromkeys(FIELDS.keys() - set(BUILDING_FIELDS[1:]), "")
    return map_columns(rest, options.model_copy(update={"columns": unguessed | options.columns}))


def overlooked_columns(table: Table, options: ImportOptions) -> list[str]:
    """Those that nobody has mapped or set aside, and that hold a word which elsewhere is damage."""
    questions = questions_in(table, options)
    harms = {
        value
        for each in questions.values()
        if each.question in HAZARDS
        for value, answer in answers_of(each).items()
        if answer not in ("", "none") and not value.isdecimal()
    }
    free = set(table.columns) - {*questions, *options.questions}
    cells = {(name, cell) for row in table.sample for name, cell in row.cells.items()}
    found = {name for name, cell in cells if name in free and fold(text_of(cell)[:300]) in harms}
    return [name for name in table.columns if name in found]


class MappedReader:
    def __init__(self, table: Table, options: ImportOptions) -> None:
        self.questions = questions_in(table, options)
        _check([each.question for each in self.questions.values()])
        self.answers = {name: answers_of(each) for name, each in self.questions.items()}
        mapping = building_columns(replace(table, notices=[]), options)
        if "external_id" not in mapping.columns:
            check_mapping(table, mapping)
        self.entries = EntryReader(table, mapping, options, by_number=True)
        dated = next(n for n, each in self.questions.items() if each.question == "inspected_at")
        dates = [
            Row(row.number, {"inspected_at": row.cells.get(dated, "")}) for row in table.sample
        ]
        self.forms = FormReader(["inspected_at"], dates, options.dates)
        self.dates = self.forms.dates
        self.dates.is_utc = dated.lower() in _UTC_HEADINGS
        if not self.dates.is_utc and "CreationDate" in table.columns and not table.has_features:
            table.notices.append(note("local_times", name=dated))
        if overlooked := overlooked_columns(table, options):
            table.notices.append(note("overlooked", names=listed(overlooked)))

    def read(self, row: Row) -> Form:
        entry = self.entries.read(row)
        unread: list[Note] = []
        given: dict[str, list[Cell]] = defaultdict(list)
        for name, mapped in self.questions.items():
            cell = row.cells.get(name, "")
            answer = self._answer(name, cell)
            if answer is None:
                unread.append(note("unmapped", name=name, value=cell))
            given[mapped.question].append(answer if answer is not None else "")
        cells = {key: _joined(key, answers) for key, answers in given.items()}
        cells |= {
            key: entry.details.get(key, "") for key in ("name", "address", "latitude", "longitude")
        }
        cells |= {"external_id": entry.number or "", ID_COLUMN: entry.uuid or ""}
        unread += [
            note("refused_there", name=name, value=row.cells[name])
            for name, words in _REFUSALS.items()
            if fold(text_of(row.cells.get(name, ""))) in words
        ]
        # So that a reviewer sees what the other tool said.
        said = [f"{each.params['name']}: {each.params['value']}" for each in unread]
        cells["notes"] = "\n".join([text_of(cells.get("notes", "")), *said]).strip()
        form = self.forms.read(Row(row.number, {k: v for k, v in cells.items() if v != ""}))
        # An address with a number may be repeated, since a building may be visited again.
        is_revisited = not self.entries.address.tells_apart and any(
            map(str.isdecimal, form.address)
        )
        is_vague = entry.is_vague and not is_revisited
        return replace(
            form, unread=unread, warnings=entry.notes, is_vague=is_vague, is_on_site=True
        )

    def _answer(self, name: str, cell: Cell) -> Cell | None:
        """Empty if it is known to be unknown, and None if it cannot be read."""
        key = self.questions[name].question
        if (answer := self.answers[name].get(fold(text_of(cell)))) is not None:
            return answer
        if cell == "" or is_placeholder(cell):
            return ""
        if QUESTIONS[key].choices:
            return None
        try:
            value = self.forms.value(key, cell)
        except RowFault:
            return None
        # Forms write 0 or 999 for "not known", which must not cost the inspection.
        if key == "storey_count" and value not in range(1, MAX_STOREY_COUNT + 1):
            return ""
        return cell


def _check(keys: list[str]) -> None:
    if "inspected_at" not in keys:
        raise FileFault("no_date_column", option="questions")
    if not set(keys) & {*_GRADED, "tilt_rad", "settlement_m"}:
        raise FileFault("no_damage_column", option="questions")
    for key in keys:
        if keys.count(key) > 1 and key not in (*_GRADED, *_TEXTS):
            raise FileFault(
                "question_twice", option="questions", name=gettext(QUESTIONS[key].label)
            )


def _joined(key: str, answers: list[Cell]) -> Cell:
    """Of several columns, the worst answer counts, and "none" only if they all say so."""
    known = [answer for answer in answers if answer != ""]
    if key in _TEXTS:
        return "\n".join(map(text_of, known))
    if key not in _GRADED or not known:
        return answers[0]
    order = list(QUESTIONS[key].choices)
    worst = max(known, key=lambda answer: order.index(str(answer)))
    return "" if worst == order[0] and len(known) < len(answers) and key in HAZARDS else worst
