from typing import TYPE_CHECKING, Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.core.services.undo import MAX_REASON_LENGTH
from inspections.imports.readers.decoding import ENCODINGS
from inspections.imports.readers.options import BUILDING_FIELDS, FIELDS, MAX_HEADER_ROW, READING
from inspections.models.imports import Import

if TYPE_CHECKING:
    from inspections.imports.services.preview import Preview

EXAMPLE_LENGTH = 40
_AUTOMATIC = ("", _("Work it out from the file"))


class UploadForm(forms.Form):
    kind = forms.ChoiceField(
        label=_("What does the file hold?"),
        widget=forms.RadioSelect,
        initial=Import.Kind.BUILDINGS,
        choices=[
            (Import.Kind.BUILDINGS, _("A register of buildings (a spreadsheet or a GIS file)")),
            (Import.Kind.DISTRICTS, _("District outlines (a GIS file)")),
            (Import.Kind.FORMS, _("Paper forms, typed into the template")),
            (
                Import.Kind.INSPECTIONS,
                _("Inspections from another tool, such as KoboToolbox or Survey123"),
            ),
        ],
    )
    file = forms.FileField(
        label=_("File"),
        help_text=_("CSV, XLSX, GeoJSON, zipped Shapefile, GeoPackage, KML, KMZ or Esri JSON."),
    )


class SetAsideForm(forms.Form):
    reason = forms.CharField(
        label=_("Why does this form count for no building?"),
        max_length=MAX_REASON_LENGTH,
        widget=forms.Textarea({"rows": 2}),
    )


class OptionsForm(forms.Form):
    encoding = forms.ChoiceField(
        label=_("Text encoding"), required=False, choices=[_AUTOMATIC, *ENCODINGS.items()]
    )
    sheet = forms.ChoiceField(label=_("Sheet"), required=False)
    layer = forms.ChoiceField(label=_("Layer"), required=False)
    crs = forms.CharField(
        label=_("Coordinate system"),
        help_text=_("Its EPSG code, such as EPSG:32637. Leave it empty to use the file's own."),
        required=False,
        max_length=80,
    )
    dates = forms.ChoiceField(
        label=_("Order of dates"),
        required=False,
        choices=[
            _AUTOMATIC,
            ("day_first", _("Day first: 25/02/2026")),
            ("month_first", _("Month first: 02/25/2026")),
        ],
    )
    header_row = forms.IntegerField(
        label=_("Row of the headings"),
        help_text=_("Leave it empty to have it found. Give 0 if there are no headings."),
        required=False,
        min_value=0,
        max_value=MAX_HEADER_ROW,
    )
    coordinates = forms.ChoiceField(
        label=_("Latitude and longitude"),
        required=False,
        choices=[
            ("", _("Tell me if they look swapped")),
            ("as_given", _("Keep them as given")),
            ("swap", _("Swap them")),
        ],
    )
    numbering = forms.ChoiceField(
        label=_("Register numbers already in use"),
        required=False,
        choices=[
            _AUTOMATIC,
            ("same", _("These are the same buildings")),
            ("separate", _("This is a separate register")),
        ],
    )
    decimal = forms.ChoiceField(
        label=_("Decimal mark"),
        required=False,
        choices=[_AUTOMATIC, ("point", _("Point: 1,234.5")), ("comma", _("Comma: 1.234,5"))],
    )
    unmatched = forms.ChoiceField(
        label=_("A form that matches no building"),
        required=False,
        choices=[
            ("", _("Hold it if there is a register")),
            ("hold", _("Hold it for a person")),
            ("add", _("Make a new building of it")),
        ],
    )

    def __init__(self, data: Any, source: Import, preview: "Preview") -> None:
        shown = {f"column_{field}": name for field, name in preview.columns.items()}
        super().__init__(data, initial=source.options | shown)
        self.source, table = source, preview.table
        wanted = self._options_for(preview)
        self.fields = {name: field for name, field in self.fields.items() if name in wanted}
        if isinstance(layer := self.fields.get("layer"), forms.ChoiceField):
            # A chosen layer that cannot be read yet must not be forgotten.
            names = preview.layers or [source.options["layer"]]
            layer.choices = [("", "—"), *((name, name) for name in names)]
        if table is None:
            return
        if "crs" in self.fields and table.crs_name:
            self.fields["crs"].widget.attrs["placeholder"] = table.crs_name
        if isinstance(sheet := self.fields.get("sheet"), forms.ChoiceField):
            sheet.choices = [_AUTOMATIC, *((name, name) for name in table.sheets)]
        self._offer_private(preview)
        choices = [("", _("Not in the file")), *((name, name) for name in table.columns)]
        mapped: dict[str, list[str]] = {
            "buildings": list(FIELDS),
            "districts": ["name"],
            "inspections": list(BUILDING_FIELDS),
        }
        for field in mapped.get(source.kind, []):
            column = preview.columns.get(field, "")
            example = next((str(r.cells[column]) for r in table.sample if column in r.cells), "")
            self.fields[f"column_{field}"] = forms.ChoiceField(
                label=FIELDS[field],
                required=False,
                choices=choices,
                help_text=example[:EXAMPLE_LENGTH],
            )

    def _offer_private(self, preview: "Preview") -> None:
        private = preview.private
        self.proposed = private.proposed
        self.initial["private"] = [*private.chosen, *private.proposed, *private.unknown]
        if private.offered or private.unknown:
            self.fields["private"] = forms.MultipleChoiceField(
                label=_("Private columns"),
                required=False,
                choices=[(name, name) for name in private.offered],
                widget=forms.CheckboxSelectMultiple,
            )

    def _private(self) -> dict[str, bool]:
        """A column that was never ticked has no answer, and may yet be proposed."""
        declined = dict.fromkeys([*self.source.options.get("private", ()), *self.proposed], False)
        return declined | dict.fromkeys(self.cleaned_data["private"], True)

    def _options_for(self, preview: "Preview") -> set[str]:
        table, kind = preview.table, self.source.kind
        if table is None and preview.layers:
            return {"layer"}
        wanted = {"encoding"} if table is None or table.encoding else set()
        if table is None or not table.has_features:
            wanted.add("header_row")
        if table and len(table.sheets) > 1:
            wanted.add("sheet")
        if len(preview.layers) > 1 or "layer" in self.source.options:
            wanted.add("layer")
        if table and kind != Import.Kind.FORMS:
            wanted |= {"coordinates", "crs"}
        if table and kind == Import.Kind.BUILDINGS:
            wanted |= {"numbering", "decimal"}
        if table and self.source.has_forms:
            wanted |= {"unmatched", "dates"}
        return wanted

    @property
    def column_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("column_")]

    @property
    def option_fields(self) -> list[forms.BoundField]:
        return [field for field in self if not field.name.startswith(("column_", "private"))]

    def options(self) -> dict[str, Any]:
        """The options chosen. A column that was left as guessed stays a guess."""
        options = dict(self.source.options)
        columns = dict(options.get("columns", {}))
        for name in self.changed_data:
            value = self.cleaned_data[name]
            if name.startswith("column_"):
                columns = {f: "" if value and c == value else c for f, c in columns.items()}
                columns[name.removeprefix("column_")] = value
            else:
                options[name] = None if value == "" else value
        rereads = any(name in self.changed_data for name in READING)
        if "private" in self.fields:
            options["private"] = self._private()
        return options | ({"columns": {}, "private": {}} if rereads else {"columns": columns})
