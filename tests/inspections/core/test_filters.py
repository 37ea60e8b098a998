import random
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest
import shapely
from django.apps import apps
from django.db import connection
from django.utils import timezone

from inspections import counts, migrations
from inspections.core.filters import filtered_buildings
from inspections.lib.errors import Invalid
from tests.inspections.dashboard.builders import add, add_many, at, district, team
from tests.support.addresses import ADDRESSES
from tests.support.town import Town


def names(town, **parameters):
    return sorted(filtered_buildings(town.campaign, parameters).values_list("name", flat=True))


def test_each_filter_picks_its_buildings(town):
    centre, alpha, person = district(town), team(town), town.user("inspector")
    first = add(town, name="a", use="school", district=centre, team=alpha)
    add(town, name="b", tag="red", use="residential", needs_posting=True, stage="to_demolish")
    add(town, name="c", tag="green", review_reason="milder", reinspection_due_since=timezone.now())
    add(town, name="d", visit="no_access", assignee=person)
    add(town, name="e", visit="not_determined", use="hospital")
    add(town, name="f", tag="yellow")
    add(town, name="merged", merged_into=first)
    add(Town("other"), name="elsewhere")
    for parameters, expected in [
        ({}, "abcdef"),
        ({"tag": ["red", "none"]}, "abde"),
        ({"district": str(centre.pk)}, "a"),
        ({"district": "none"}, "bcdef"),
        ({"team": str(alpha.pk)}, "a"),
        ({"assignee": str(person.pk)}, "d"),
        ({"assigned": "yes"}, "ad"),
        ({"assigned": "no"}, "bcef"),
        ({"use": "essential"}, "ae"),
        ({"use": "none"}, "cdf"),
        ({"work": "any"}, "abcde"),
        ({"work": "not_visited"}, "a"),
        ({"work": "repost"}, "b"),
        ({"work": "reinspect"}, "c"),
        ({"work": "no_access"}, "d"),
        ({"work": "not_determined"}, "e"),
        ({"review_reason": "any"}, "c"),
        ({"review_reason": "conflict"}, ""),
        ({"stage": "to_demolish"}, "b"),
        ({"work": "any", "use": "essential", "assigned": "no"}, "e"),
    ]:
        assert "".join(names(town, **parameters)) == expected, parameters


@pytest.mark.parametrize("indexed", [False, True])
def test_search_folds_case_and_accents_and_needs_no_spaces(town, indexed):
    add_many(town, [{"name": "Plain", "address": f"Road {n}"} for n in range(120)])
    add(town, name="İSTİKLAL Apartmanı", address="Işık Sokak 7", external_id="TR-0042")
    add(town, name="熊本市中央区本町１丁目")
    add(town, name="100%_d'Aquila\\")
    if indexed:
        counts.fold_all()
    for words in ("istiklal", "İstiklal", "ıstıklal", "ISIK 7", "sokak APARTMANI", "0042", "tikl"):
        assert names(town, q=words) == ["İSTİKLAL Apartmanı"], words
    for words in ("本町", "熊", "中央区　本町1"):
        assert names(town, q=words) == ["熊本市中央区本町１丁目"], words
    for words in ("%", "0%_", "d'aquila\\"):
        assert names(town, q=words) == ["100%_d'Aquila\\"], words
    assert len(names(town, q="road")) == 120
    assert names(town, q="istiklal 8") == names(town, q="atlantis") == []


@pytest.mark.parametrize("spellings", ADDRESSES, ids=lambda spellings: spellings[0])
def test_search_finds_each_spelling_of_an_address_from_any_other(town, spellings):
    add_many(town, [{"name": str(spellings[0] in each), "address": each[0]} for each in ADDRESSES])
    add_many(town, [{"name": "True", "address": address} for address in spellings[1:]])
    for typed in spellings:
        assert names(town, q=typed) == ["True"] * len(spellings), typed


def test_buildings_of_an_earlier_release_are_found_by_other_spellings(town):
    add(town, name="Depot", address="Gül Sok. 5")
    town.campaign.buildings.change(search_text="depot gul sok. 5")
    upgrade = next(Path(migrations.__path__[0]).glob("*_search_spellings.py"))
    runpy.run_path(str(upgrade))["add_spellings"](apps, SimpleNamespace(connection=connection))
    assert names(town, q="gül sokak") == ["Depot"]


def test_a_renamed_building_is_found_by_its_new_name_alone(town):
    add_many(town, [{"name": "Plain"}] * 120 + [{"name": "Before"}])
    counts.fold_all()
    town.campaign.buildings.filter(name="Before").change(name="After", search_text="after")
    for _ in range(2):
        assert (names(town, q="before"), names(town, q="after")) == ([], ["After"])
        counts.fold_all()


@pytest.mark.parametrize("corner_count", [3, 7, 100])
def test_an_area_holds_what_shapely_says_it_does(town, corner_count):
    chance = random.Random(corner_count)
    points = [(chance.uniform(-1, 1), chance.uniform(-1, 1)) for _ in range(200)]
    add_many(town, [at(x, y, name=f"{n:03}") for n, (x, y) in enumerate(points)] + [{"name": "x"}])
    circle = shapely.Point(0, 0).buffer(1, quad_segs=corner_count).exterior.coords[:-1:4]
    star = [(round(x * r, 6), round(y * r, 6)) for x, y in circle for r in [chance.uniform(0.3, 1)]]
    inside = [
        f"{n:03}" for n, p in enumerate(points) if shapely.contains_xy(shapely.Polygon(star), *p)
    ]
    assert inside
    assert names(town, area=",".join(str(value) for corner in star for value in corner)) == inside


def test_two_corners_make_a_box_and_a_level_line_holds_nothing(town):
    add_many(town, [at(1, 1, name="in"), at(3, 1, name="out")])
    assert names(town, area="2,2,0,0") == ["in"]
    assert names(town, area="0,1,2,1,4,1") == []


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("q", "a\0"),
        ("q", "a" * 201),
        ("tag", ["blue"]),
        ("district", "9" * 30),
        ("team", "-1"),
        ("assignee", "١"),
        ("work", "all"),
        ("area", "1,2,3"),
        ("area", "nan,0,1,1"),
        ("area", "0,0,1,inf"),
        ("area", "0,91,1,1"),
        ("area", ",".join(["1"] * 202)),
    ],
)
def test_a_bad_value_is_refused_by_name(town, name, value):
    with pytest.raises(Invalid) as refused:
        names(town, **{name: value})
    assert [path for path, _ in refused.value.problems] == [name]
