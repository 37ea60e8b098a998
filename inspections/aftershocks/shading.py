"""A grid's shaking as a picture to lay on a web map."""

import io

import numpy as np
from PIL import Image

from response_sim.shakemap import ShakeMap

SIZE_PX = 768
# Each band's lowest peak in g, and its colour: purples, which no tag has.
BANDS = (
    (0.0, "#f7f4fb"),
    (0.05, "#ebe4f5"),
    (0.1, "#dbcfed"),
    (0.2, "#c5b2e1"),
    (0.3, "#ac92d3"),
    (0.4, "#9173c2"),
    (0.6, "#7555ab"),
    (0.8, "#573a8c"),
)


def shading_png(grid: ShakeMap, west: float, south: float, east: float, north: float) -> bytes:
    """Draw the shaking as a PNG in Mercator's projection, clear outside the grid."""
    across = (np.arange(SIZE_PX) + 0.5) / SIZE_PX
    top, bottom = np.arcsinh(np.tan(np.radians([north, south])))
    latitudes = np.degrees(np.arctan(np.sinh(top + (bottom - top) * across)))
    peaks_g = grid.pga_g(latitudes[:, None], (west + (east - west) * across)[None, :])
    bands = np.digitize(np.nan_to_num(peaks_g, nan=-1), [lowest for lowest, _ in BANDS])
    picture = Image.fromarray(bands.astype(np.uint8))
    picture.putpalette(bytes.fromhex("ffffff" + "".join(colour[1:] for _, colour in BANDS)))
    png = io.BytesIO()
    picture.save(png, "PNG", transparency=0)
    return png.getvalue()
