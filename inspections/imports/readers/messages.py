"""Everything that an import can say. Codes and values are stored; sentences are made on reading."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from inspections.lib.errors import Refusal

SHOWN_LENGTH = 80

_FILES = {
    "empty": _("The file has no rows to import."),
    "too_large": _("The file is over the limit of %(limit)s MiB. Split it into parts."),
    "too_many_rows": _("The file has more than %(limit)s rows. Split it into parts."),
    "too_many_columns": _("Row %(row)s has more than %(limit)s columns."),
    "cell_too_long": _(
        "Row %(row)s has a cell of more than %(limit)s characters. A quotation mark may be missing."
    ),
    "open_quote": _("A quotation mark in row %(row)s is not closed, so the rows run together."),
    "unknown_format": _(
        "This is not a CSV, XLSX or GeoJSON file, nor a zipped Shapefile, GeoPackage, KML, KMZ or "
        "Esri JSON. Save it as one of those."
    ),
    "bad_archive": _("The archive is damaged, has a password, or is packed in an unusual way."),
    "archive_bomb": _("The archive unpacks to more than the limit. Split it into parts."),
    "unsafe_archive": _("The archive's entry “%(value)s” is a link, or a path that leads outside."),
    "shapefile_parts": _(
        "A Shapefile is several files. Put its .shp, .shx, .dbf and .prj together in one ZIP."
    ),
    "bad_layer": _("The layer is damaged and cannot be read. Export it again."),
    "no_layers": _(
        "The GeoPackage has no plain table. Views, virtual tables and computed columns are not "
        "read: export the layer again."
    ),
    "which_layer": _("The file has several layers. Choose one of: %(names)s."),
    "no_such_layer": _("There is no layer “%(name)s”. The layers are: %(names)s."),
    "bad_kml": _("The KML is damaged at line %(row)s, or declares XML entities."),
    "only_links": _(
        "The KML only links to other files, and links are not followed. "
        "Save the linked data itself."
    ),
    "old_workbook": _(
        "This is an old XLS workbook, or one with a password. Save it as XLSX with no password."
    ),
    "bad_workbook": _("The workbook is damaged, or holds XML entities. Save it again as XLSX."),
    "zip_bomb": _("The workbook unpacks to more than the limit. Save it as CSV."),
    "no_such_sheet": _("There is no sheet “%(name)s”. The sheets are: %(names)s."),
    "bad_json": _("The file is not valid JSON. The fault lies after feature %(row)s."),
    "not_geojson": _("The file holds no GeoJSON features."),
    "too_deep": _("The file is nested more than %(limit)s levels deep."),
    "feature_too_large": _("Feature %(row)s is over the limit of %(limit)s MiB."),
    # This and "which_order" are stored with drafts that an earlier version stopped.
    "other_crs": _(
        "The file's coordinates are in %(crs)s, a projected or local system. "
        "Save it in WGS 84 degrees (EPSG:4326)."
    ),
    "unknown_crs": _(
        "“%(value)s” is not a coordinate system that can be converted. "
        "Give its EPSG code, such as EPSG:32637."
    ),
    "not_in_crs": _(
        "The coordinates, such as %(value)s, do not fit the system %(crs)s. "
        "Give the file's own coordinate system."
    ),
    "which_axis": _(
        "The coordinates, such as %(value)s, may have north and east the other way round in "
        "%(crs)s. Say whether to swap them, or keep them as given with X as east."
    ),
    "which_date_order": _(
        "The dates, such as “%(value)s”, do not show whether the day or the month comes first. "
        "Say which."
    ),
    "unknown_encoding": _("There is no text encoding called “%(name)s”."),
    "wrong_encoding": _("Line %(row)s is not valid %(name)s text. Choose the file's encoding."),
    "which_encoding": _(
        "The file does not say how its text is encoded, and it could be read as: %(readings)s. "
        "Choose the encoding, or save the file as UTF-8."
    ),
    "no_such_header": _("Row %(row)s is empty or too far down to be the header."),
    "no_such_column": _("There is no column “%(name)s”. The columns are: %(names)s."),
    "column_twice": _("The column “%(name)s” is chosen for two things."),
    "half_a_position": _("Choose a column for both latitude and longitude, or for neither."),
    "no_place_columns": _(
        "No column was recognised as a position or an address. Choose among: %(names)s."
    ),
    "all_projected": _(
        "The coordinates, such as %(value)s, are not degrees and look projected. "
        "Give their coordinate system, or import by address alone."
    ),
    "all_swapped": _(
        "Latitude and longitude look swapped: the buildings would lie around latitude "
        "%(latitude)s, longitude %(longitude)s. Say whether to swap them or keep them as given."
    ),
    "which_order": _(
        "The file does not say which coordinate is the latitude. As read, the buildings lie around "
        "latitude %(latitude)s, longitude %(longitude)s. "
        "Say whether to swap them or keep them as given."
    ),
    "which_coordinates": _(
        "The values under %(names)s look like coordinates, but the file does not say which is the "
        "latitude, or that they are. To use them, say whether to keep them as given, with the "
        "latitude first, or to swap them."
    ),
    "which_numbering": _(
        "Register numbers in this file, such as %(value)s, already belong to buildings that do not "
        "look the same. Say whether these are the same buildings or a separate register."
    ),
    "districts_need_geojson": _(
        "Districts are imported from GeoJSON, or another GIS file of polygons."
    ),
    "no_name_column": _("No property was recognised as the name. Choose among: %(names)s."),
    "too_many_districts": _("A campaign can have at most %(limit)s districts."),
    "not_the_template": _(
        "The column “%(name)s” is not in the template. Remove it, or restore its heading."
    ),
    "is_the_template": _(
        "This file is the template for paper forms, not a register. Import it as paper forms."
    ),
    "busy": _("Another import is running in this campaign. Try again when it has finished."),
    "failed": _("The import stopped because of a fault on the server. It is safe to run it again."),
}

_NOTICES = {
    "overlooked": _(
        "These columns answer no question, but seem to record damage: %(names)s. "
        "Unless you map them, they do not count for the tag."
    ),
    "new_columns": _(
        "These columns were not in “%(name)s”, and answer no question yet: %(names)s."
    ),
    "remapped": _(
        "“%(name)s” was imported with another mapping, and its inspections still count. "
        "If that mapping was wrong, undo that import."
    ),
    "local_times": _(
        "Times in “%(name)s” that name no zone are read in the campaign's. Survey123 may have "
        "written them in UTC, so check one. Its Esri JSON leaves no doubt."
    ),
    "encoding_guessed": _("The text was read as %(name)s. Check that the letters look right."),
    "latitude_first": _("The column “%(name)s” was read as latitude, then longitude."),
    "other_sheets": _("Only the sheet “%(name)s” was read. The others are: %(names)s."),
    "likely_position": _(
        "The values under %(names)s may be coordinates, but no heading says that they are the "
        "building's. They were not read as its position. Choose the columns if they are."
    ),
    "device_position": _(
        "The position is read from %(names)s, which may be where the device was and not the "
        "building. Check the map."
    ),
    "likely_name": _("No column was read as the name. If one of these is, choose it: %(names)s."),
    "likely_storey_count": _(
        "No column was read as the number of storeys. If one of these is, choose it: %(names)s."
    ),
    "likely_use": _("No column was read as the use. If one of these is, choose it: %(names)s."),
    "vague_address": _(
        "The addresses in “%(name)s” cannot tell buildings apart. If other columns hold the house "
        "number or the whole address, choose them."
    ),
    "all_folders": _("All the folders were read: %(names)s. You can choose one as the layer."),
    "links_left": _("The KML links to other files, which were not read."),
    "part_of_service": _(
        "The file says that the service has more features than it sent. Only these were read."
    ),
    "rough_datum": _(
        "No conversion from %(crs)s to WGS 84 is known, so positions may be some hundred metres "
        "out. Give the system's EPSG code."
    ),
    "dates_turned": _(
        "Some dates are text, and the spreadsheet has read others by itself, such as %(value)s. "
        "Check that it has not swapped their day and month."
    ),
    "separate_numbering": _(
        "Other buildings already have this file's register numbers, so it is taken as a separate "
        "register, with numbers such as “%(value)s”. Those other buildings are left as they are."
    ),
    "far_away": _(
        "This file lies about %(distance)s km from the rest of the campaign. "
        "Check that it is the right file."
    ),
    "remembered": _("The columns are chosen as they were for “%(name)s”."),
    "clearing": _("Values that an earlier import took from these columns are cleared: %(names)s."),
    "looks_personal": _(
        "These columns look like personal data: %(names)s. Every member can read them, unless "
        "they are made private under Settings."
    ),
    "not_kept_private": _(
        "These private columns are read as details of the building, which every member sees: "
        "%(names)s."
    ),
    "replaced": _("The file's outlines cover these districts, and replace them: %(names)s."),
    "new_buildings": _("Buildings that the campaign did not have, made from forms: %(count)s."),
    "placed": _("Buildings that changed district: %(count)s."),
}

_ROWS = {
    "no_place": _("The row has neither a position nor an address."),
    "too_many_cells": _(
        "The row has more cells than the header, so its values may be in the wrong columns."
    ),
    "total_row": _("This row is a total, not a building."),
    "not_a_feature": _("This is not a GeoJSON feature."),
    "half_position": _("The position lacks its latitude or its longitude."),
    "bad_position": _("“%(value)s” cannot be read as a position in degrees."),
    "zero_position": _("The position is 0, 0, which stands for a missing one."),
    "out_of_range": _("The position %(value)s is outside the range of latitude and longitude."),
    "projected": _("The position %(value)s is not in degrees and looks projected."),
    "swapped": _("Latitude and longitude look swapped in the position %(value)s."),
    "bad_geometry": _("The geometry cannot be read."),
    "not_a_building": _("The geometry is a %(value)s, not a building's point or footprint."),
    "too_wide": _("The outline is over %(limit)s km wide, so it is an area and not a building."),
    "bad_id": _("“%(value)s” is not a quaketag id."),
    "long_number": _("The register number is over %(limit)s characters long."),
    "repeated_id": _("The id “%(value)s” is already used in row %(first)s."),
    "would_move": _(
        "The register number “%(value)s” belongs to an inspected building somewhere else."
    ),
    "moved": _("The building numbered “%(value)s” had another position or address before."),
    "number_taken": _(
        "The register number “%(value)s” belongs to another building, so this one has none."
    ),
    "bad_count": _(
        "“%(value)s” in the column “%(name)s” is not a whole number from %(low)s to %(high)s. "
        "It is kept as an attribute."
    ),
    "ambiguous_count": _(
        "“%(value)s” in the column “%(name)s” may have a decimal or a thousands mark. It is kept "
        "as an attribute. Choose the decimal mark to have it read."
    ),
    "shortened": _("The text in the column “%(name)s” was cut to %(limit)s characters."),
    "tangled": _("The outline's sides cross more than %(limit)s times. Redraw it."),
    "not_an_area": _("A district needs a polygon."),
    "no_name": _("The district has no name."),
    "joined": _("An earlier feature is also named “%(value)s”. They are joined as one district."),
    "unknown_building": _("This campaign has no building “%(value)s”."),
    "no_building": _("The form needs a building's id, register number, position or address."),
    "several_buildings": _("Several buildings match."),
    "other_building": _("The id or number “%(value)s” belongs to a building somewhere else."),
    "other_address": _(
        "The form gives the address “%(address)s”, but the building “%(value)s” is at “%(known)s”."
    ),
    "other_number": _(
        "The form gives the number “%(value)s”, but the building there has the number “%(known)s”."
    ),
    "no_match": _("No building matches “%(value)s”."),
    "set_aside": _("This form was set aside earlier."),
    "bad_choice": _("“%(value)s” in the column “%(name)s” is not one of: %(choices)s."),
    "bad_number": _("“%(value)s” in the column “%(name)s” is not a number in the allowed range."),
    "bad_date": _("“%(value)s” is not a clear date. Write it as year-month-day: 2026-02-07."),
    "no_date_column": _("Choose the column that holds the date of inspection."),
    "no_damage_column": _("Choose the columns that hold the damage, the verdict or the placard."),
    "question_twice": _("Only one column can answer “%(name)s”."),
    "unmapped": _("“%(value)s” in the column “%(name)s” is not mapped, and counts as unknown."),
    "unmapped_green": _(
        "“%(value)s” in the column “%(name)s” is not mapped, and the building would be green "
        "without it. Map it, then import the file again."
    ),
    "refused_there": _(
        "The other tool's reviewer turned this submission down (“%(name)s”: “%(value)s”). "
        "It is kept, since it is not green."
    ),
    "refused_there_green": _(
        "The other tool's reviewer turned this submission down (“%(name)s”: “%(value)s”), "
        "so it gives no green."
    ),
    "no_date": _("The form has no date of inspection."),
    "bad_form": _("The form was refused: %(detail)s"),
}

MESSAGES = _FILES | _NOTICES | _ROWS


@dataclass(frozen=True)
class Note:
    code: str
    params: dict[str, Any] = field(default_factory=dict)

    def __str__(self) -> str:
        text = str(MESSAGES[self.code]) % self.params
        return f"{text} {_('The form is held for a person.')}" if "held" in self.params else text


def note(code: str, **params: object) -> Note:
    if "value" in params and len(value := str(params["value"])) > SHOWN_LENGTH:
        params["value"] = value[:SHOWN_LENGTH] + "…"
    return Note(code, params)


class RowFault(Exception):
    """One row, or one value in it, cannot be used."""

    def __init__(self, code: str, **params: object) -> None:
        self.note = note(code, **params)


class FileFault(Refusal):
    """Nothing is imported. `option` names the option that would settle it, if one would."""

    code = "unreadable_file"

    def __init__(
        self, code: str, *, option: str = "", choices: Sequence[str] = (), **params: object
    ) -> None:
        self.note = note(code, **params)
        self.option, self.choices = option, list(choices)
        super().__init__(self.note)
        if code == "too_large":
            self.code, self.status = code, 413


def listed(names: list[str]) -> str:
    return ", ".join(names[:40]) + (", …" if len(names) > 40 else "")


class RowNote(NamedTuple):
    row: int
    rejected: bool
    note: Note

    @property
    def reason(self) -> str:
        return str(self.note)

    @property
    def held(self) -> bool:
        """Whether the row is a form that waits for a person. It then counts as rejected too."""
        return bool(self.note.params.get("held"))

    @property
    def outcome(self) -> str:
        return str(_("Held") if self.held else _("Rejected") if self.rejected else _("Kept"))
