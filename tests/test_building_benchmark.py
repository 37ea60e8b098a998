"""The published figures on real buildings are those that the present methods give."""

import csv
import re
from pathlib import Path

import numpy as np
import pytest

from benchmarks.buildings import area_under_roc, scores_of

PAGE = Path(__file__).parents[1] / "docs/engineers/validation.md"


@pytest.mark.parametrize(
    ("scores", "area"),
    [([1, 2, 3, 4], 1), ([4, 3, 2, 1], 0), ([1, 1, 1, 1], 0.5), ([1, 3, 3, 4], 0.875)],
)
def test_the_area_is_the_share_of_pairs_in_the_right_order(scores, area):
    assert area_under_roc(np.array(scores, float), np.array([True, True, False, False])) == area


def test_the_validation_page_gives_todays_areas(reference_data):
    with (reference_data / "data/buildings/turkiye-2023-aci133.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    is_severe = np.array([row["structural_damage_5_class"] in ("S", "C") for row in rows])
    areas = [area_under_roc(scores, is_severe) for scores in scores_of(rows).values()]
    published = re.findall(r"^\|[^|]+\| (0\.\d\d) \|", PAGE.read_text(encoding="utf-8"), flags=re.M)
    assert areas == pytest.approx(list(map(float, published)), abs=0.006)
