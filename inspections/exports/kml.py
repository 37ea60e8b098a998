"""KML 2.2, with a style for each tag. It names no icon, so it needs no internet."""

from collections.abc import Iterator
from zoneinfo import ZoneInfo

from inspections.core.privacy import Hidden
from inspections.exports.columns import as_xml
from inspections.exports.rows import as_text, distinct, table, type_of
from inspections.exports.styles import STYLES
from inspections.models.buildings import BuildingQuerySet

_TYPES = {str: "string", int: "int", float: "double", bool: "bool"}
# Readers give a placemark these fields themselves, and would lose an attribute of such a name.
_TAKEN = ("description", "timestamp", "begin", "end", "visibility", "icon", "snippet", "id")


def kml_pieces(
    buildings: BuildingQuerySet, zone: ZoneInfo, *, title: str, hidden: Hidden
) -> Iterator[bytes]:
    header, batches = table(buildings, zone, hidden=hidden)
    names = {
        column: as_xml(name) for column, name in zip(header, distinct(header, _TAKEN), strict=True)
    }
    del names["name"]
    fields = "".join(
        f'<SimpleField name="{name}" type="{_TYPES[type_of(column)]}"/>'
        for column, name in names.items()
    )
    styles = "".join(
        f'<Style id="{tag or "none"}"><IconStyle><color>ff{bytes(style.rgb[::-1]).hex()}</color>'
        f"<scale>{1 if tag else 0.5}</scale></IconStyle></Style>"
        for tag, style in STYLES.items()
    )
    start = (
        '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">'
        f'<Document><name>{as_xml(title)}</name>{styles}<Schema name="buildings" id="buildings">'
        f"{fields}</Schema><Folder><name>buildings</name>\n"
    )

    def pieces() -> Iterator[bytes]:
        yield start.encode()
        for batch in batches:
            rows = (dict(zip(header, row, strict=True)) for row in batch)
            yield "".join(_placemark(row, names) for row in rows).encode()
        yield b"</Folder></Document></kml>\n"

    return pieces()


def _placemark(row: dict[str, object], names: dict[str, str]) -> str:
    # GDAL 3.6 reads the word "true" as 0.
    row["needs_posting"] = int(bool(row["needs_posting"]))
    data = "".join(
        f'<SimpleData name="{name}">{as_xml(text)}</SimpleData>'
        for column, name in names.items()
        if (text := as_text(row[column]))
    )
    point = ""
    if row["latitude"] is not None:
        position = f"{row['longitude']:.8f},{row['latitude']:.8f}"
        point = f"<Point><coordinates>{position}</coordinates></Point>"
    return (
        f"<Placemark><name>{as_xml(str(row['name']))}</name>"
        f"<styleUrl>#{row['tag'] or 'none'}</styleUrl><ExtendedData>"
        f'<SchemaData schemaUrl="#buildings">{data}</SchemaData></ExtendedData>'
        f"{point}</Placemark>\n"
    )
