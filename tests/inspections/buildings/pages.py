"""Reading a page as its user does, and surveys that fill one."""

import html
import re

from tests.scoring.builders import building, columns, p25_building
from tests.scoring.detailed import frames

# R = (12 + 4 × 0.6) / 16 = 90: green, until one class II column is taken for class III.
FRAGILE = building(columns(12, "0"), columns(4, "II"))
# R = (12 + 4 × 0.3) / 16 = 82.5.
DAMAGED = p25_building(columns(12, "0"), columns(4, "III", label="C4", cracks={"shear_mm": 1.5}))
FRAME = frames.frame(
    frames.storey(
        1,
        frames.column(count=10, damage="I", label="C1"),
        frames.column(count=6, damage="III", label="C2", size_x_mm=300, size_y_mm=500),
        frames.wall(count=2, damage="II"),
    ),
    frames.storey(2, frames.column(count=16, label="C1")),
    access="full",
    height_m=7,
)


def words(response, part=None, status=200):
    """The page's text, or that of the section with this id."""
    assert response.status_code == status
    markup = response.content.decode()
    if part:
        markup = re.search(rf'id="{part}"[^>]*>(.*?)</section>', markup, re.DOTALL)[1]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())
