"""The part of a draft's page where another tool's columns and values are mapped to ours."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from inspections.imports.forms import EXAMPLE_LENGTH, OptionsForm
from inspections.imports.readers.cells import is_placeholder, text_of
from inspections.imports.readers.options import READING, Question
from inspections.imports.readers.other_tools import answers_of
from inspections.imports.readers.paper_template import QUESTIONS
from inspections.imports.readers.staging import digest
from inspections.imports.services.preview import Preview
from inspections.lib.text import fold
from inspections.models.imports import Import

# With these, a page stays within the number of fields that Django takes from a form.
MAX_COLUMNS, MAX_VALUES, MAX_VALUES_IN_ALL = 400, 40, 500
MAX_VALUE_LENGTH = 300
_UNKNOWN = "?"


class MappingForm(OptionsForm):
    """A field is named after its column and value, so a stale page cannot mean another."""

    def __init__(self, data: Any, source: Import, preview: Preview) -> None:
        super().__init__(data, source, preview)
        self.questions = preview.questions
        self.value_fields: dict[str, dict[str, str]] = {}
        self.sample = preview.table.sample if preview.table else []
        choices = [("", "—"), *((key, _(column.label)) for key, column in QUESTIONS.items())]
        columns = preview.table.columns if preview.table else []
        for column in [name for name in columns if len(name) <= MAX_VALUE_LENGTH][:MAX_COLUMNS]:
            mapped = self.questions.get(column, Question())
            values = self._values_in(column)
            self._add(
                _name(column),
                column,
                choices,
                mapped.question,
                help_text=", ".join(values[:3])[: 2 * EXAMPLE_LENGTH],
            )
            self.value_fields[column] = {}
            if mapped.question and QUESTIONS[mapped.question].choices:
                self._add_values(column, mapped, values)

    def _values_in(self, column: str) -> list[str]:
        cells = (row.cells[column] for row in self.sample if column in row.cells)
        texts = Counter(text_of(cell) for cell in cells if not is_placeholder(cell))
        spellings = {fold(text): text for text, _count in reversed(texts.most_common())}
        return [text for text in reversed(spellings.values()) if len(text) <= MAX_VALUE_LENGTH]

    def _add_values(self, column: str, mapped: Question, values: list[str]) -> None:
        labels = QUESTIONS[mapped.question].choices
        choices = [("", _("Not mapped")), *((code, _(label)) for code, label in labels.items())]
        choices.append((_UNKNOWN, _("Unknown")))
        answers = answers_of(mapped)
        room = MAX_VALUES_IN_ALL - sum(map(len, self.value_fields.values()))
        for value in values[: min(room, MAX_VALUES)]:
            name = self.value_fields[column][value] = _name(column, mapped.question, value)
            answer = answers.get(fold(value))
            self._add(name, value, choices, "" if answer is None else answer or _UNKNOWN)

    def _add(self, name: str, label: str, choices: Any, initial: str, help_text: str = "") -> None:
        self.fields[name] = forms.ChoiceField(
            label=label, choices=choices, initial=initial, required=False, help_text=help_text
        )
        # A field that the page did not have is not thereby emptied.
        self.fields[name].disabled = self.is_bound and name not in self.data

    @property
    def option_fields(self) -> list[forms.BoundField]:
        return [field for field in super().option_fields if not field.name.startswith("map_")]

    def mapped(self) -> Iterator[tuple[forms.BoundField, list[forms.BoundField]]]:
        """Each column in use, with its values."""
        for column, names in self.value_fields.items():
            if column in self.questions:
                yield self[_name(column)], [self[name] for name in names.values()]

    def unmapped(self) -> list[forms.BoundField]:
        return [self[_name(name)] for name in self.value_fields if name not in self.questions]

    def options(self) -> dict[str, Any]:
        options = {k: v for k, v in super().options().items() if not k.startswith("map_")}
        if any(name in self.changed_data for name in READING):
            return options | {"questions": {}}
        questions = dict(options.get("questions", {}))
        for column, names in self.value_fields.items():
            question = self.cleaned_data[_name(column)]
            if _name(column) in self.changed_data:
                questions[column] = {"question": question}
            elif changed := {v: name for v, name in names.items() if name in self.changed_data}:
                refolded = set(map(fold, changed))
                values = self.questions[column].values.items()
                kept = {value: answer for value, answer in values if fold(value) not in refolded}
                chosen = {value: self.cleaned_data[name] for value, name in changed.items()}
                kept |= {value: code.strip(_UNKNOWN) for value, code in chosen.items() if code}
                questions[column] = {"question": question, "values": kept}
        return options | {"questions": questions}


def _name(*parts: str) -> str:
    return f"map_{abs(digest(*parts)):x}"
