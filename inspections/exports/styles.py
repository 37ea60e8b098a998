"""How a GIS draws each tag."""

from typing import NamedTuple
from xml.sax.saxutils import quoteattr

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from inspections.models.base import Tag


class Style(NamedTuple):
    label: str | Promise
    rgb: tuple[int, int, int]
    # Colour is never the only signal.
    shape: str
    size_mm: float


STYLES: dict[str, Style] = {
    Tag.RED: Style(Tag.RED.label, (184, 29, 29), "square", 3),
    Tag.YELLOW: Style(Tag.YELLOW.label, (255, 207, 36), "triangle", 3.4),
    Tag.GREEN: Style(Tag.GREEN.label, (23, 107, 56), "circle", 2.6),
    "": Style(_("No tag"), (130, 130, 130), "circle", 1.4),
}


def qgis_style(*, areas: bool) -> str:
    """A QML document. The empty category takes what is null, and red is drawn over the rest."""
    categories = symbols = ""
    for number, (tag, style) in enumerate(STYLES.items()):
        label = quoteattr(str(style.label))
        categories += f'<category value="{tag}" symbol="{number}" label={label} render="true"/>'
        options = {"color": ",".join(map(str, (*style.rgb, 255))), "outline_color": "35,35,35,255"}
        if not areas:
            options |= {"name": style.shape, "size": str(style.size_mm)}
        kind, painter = ("fill", "SimpleFill") if areas else ("marker", "SimpleMarker")
        listed = "".join(
            f'<Option type="QString" name="{name}" value="{value}"/>'
            for name, value in options.items()
        )
        symbols += (
            f'<symbol type="{kind}" name="{number}" alpha="1">'
            f'<layer class="{painter}" enabled="1" pass="{len(STYLES) - number}">'
            f'<Option type="Map">{listed}</Option></layer></symbol>'
        )
    return (
        '<qgis version="3.22.0" styleCategories="Symbology">'
        '<renderer-v2 type="categorizedSymbol" attr="tag" symbollevels="1">'
        f"<categories>{categories}</categories><symbols>{symbols}</symbols></renderer-v2></qgis>"
    )
