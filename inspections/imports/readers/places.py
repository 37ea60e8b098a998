"""A row's position, from its geometry or its cells, in whichever system the file has."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from inspections.imports.readers import coordinates
from inspections.imports.readers.cells import Cell
from inspections.imports.readers.coordinates import Place
from inspections.imports.readers.messages import RowFault
from inspections.imports.readers.options import ImportOptions
from inspections.imports.readers.projection import conversion_for
from inspections.imports.readers.tables import Table
from inspections.imports.readers.vocabulary import names_longitude_first

KML_ROUNDING_DEG = 1e-8

_SRID = re.compile(r"SRID=(\d{4,6});", re.I)


class PlaceReader:
    def __init__(
        self, table: Table, columns: dict[str, str], options: ImportOptions, *, is_own: bool
    ) -> None:
        self.is_own, self.swaps = is_own, options.coordinates == "swap"
        position = columns.get("position", "")
        self.longitude_first = names_longitude_first(position)
        shapes = [row.geometry for row in table.sample if row.geometry is not None]
        self.convert_cells = None
        if shapes:
            # Columns beside a layer's shapes are in degrees, or are reported as projected.
            self.convert_shapes = conversion_for(table, options, shapes)
            return
        texts = (str(row.cells[position]) for row in table.sample if position in row.cells)
        if srid := _SRID.match(next(texts, "")):
            table = replace(table, crs=f"EPSG:{srid[1]}")
        by_x_and_y = "x" in columns.get("longitude", "").lower()
        self.convert_shapes = self.convert_cells = conversion_for(
            table, options, self._sample(table, columns), by_x_and_y=by_x_and_y
        )

    def read(self, given: dict[str, Cell], geometry: object) -> Place | None:
        """The place in degrees, or None if the row has none. Raises `RowFault` for a bad one."""
        place = coordinates.from_geometry(geometry, self.convert_shapes)
        if place is None and self.convert_cells:
            place = coordinates.from_geometry(self._shape(given), self.convert_cells)
        elif place is None or not self.convert_shapes:
            place = self._from_cells(given, place)
            place = coordinates.swapped(place) if place and self.swaps else place
        if place:
            coordinates.check_range(place.latitude, place.longitude)
        return place

    def _sample(self, table: Table, columns: dict[str, str]) -> Iterator[object]:
        for row in table.sample:
            with suppress(RowFault):
                yield self._shape({f: row.cells[n] for f, n in columns.items() if n in row.cells})

    def _shape(self, given: dict[str, Cell]) -> BaseGeometry | None:
        if coordinates.is_geometry_text(text := str(given.get("position", ""))):
            return coordinates.shape_in(text)
        place = self._from_cells(given, None)
        return shapely.Point(place.longitude, place.latitude) if place else None

    def _from_cells(self, given: dict[str, Cell], place: Place | None) -> Place | None:
        if place is None and "position" in given:
            try:
                place = coordinates.from_one_cell(
                    given["position"], longitude_first=self.longitude_first
                )
            except RowFault:
                if "latitude" not in given:
                    raise
        if "latitude" in given and "longitude" in given:
            if place is None:
                return coordinates.from_two_cells(given["latitude"], given["longitude"])
            if self.is_own:
                # The position may have been corrected since it was taken from the footprint.
                with suppress(RowFault):
                    stated = coordinates.from_two_cells(given["latitude"], given["longitude"])
                    if place.footprint or math.dist(stated[:2], place[:2]) < KML_ROUNDING_DEG:
                        return stated._replace(footprint=place.footprint)
        elif place is None and ("latitude" in given or "longitude" in given):
            raise RowFault("half_position")
        return place
