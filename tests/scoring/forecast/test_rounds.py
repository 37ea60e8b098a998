"""Which buildings the rounds take, for which team, and in what order."""

import numpy as np
import pytest

from benchmarks.forecast_towns import KM_A_DEGREE
from scoring.forecast import Chances, plan_rounds

pytestmark = pytest.mark.filterwarnings("error")

# Ten villages of 100 buildings, 5 km apart. The further east, the worse the damage.
COUNT = 1000
VILLAGE = np.arange(COUNT) // 100
NORTH_KM, EAST_KM = np.random.default_rng(0).uniform(-0.2, 0.2, (2, COUNT))
LATITUDE, LONGITUDE = NORTH_KM / KM_A_DEGREE, (EAST_KM + 5 * VILLAGE) / KM_A_DEGREE
P_RED = 0.05 + 0.05 * VILLAGE
EVERY = np.ones(COUNT, dtype=bool)


def plan(waiting=EVERY, latitude=LATITUDE, longitude=LONGITUDE, p_red=P_RED, **options):
    chances = Chances(p_red, np.zeros(len(p_red)))
    options = {"teams": 5, "size": 20} | options
    return plan_rounds(latitude, longitude, chances, waiting, **options)


def villages(rounds):
    return [set(VILLAGE[stops].tolist()) for stops in rounds]


def among(indices):
    return np.isin(np.arange(COUNT), indices)


@pytest.mark.parametrize("seed", range(25))
def test_whatever_is_asked_each_round_is_allowed_and_no_team_idles(seed):
    rng = np.random.default_rng(seed)
    waiting, first, unplaced = rng.random((3, COUNT)) < rng.choice([0, 0.02, 0.3, 1], (3, 1))
    teams, size = int(rng.integers(1, 7)), int(rng.choice([1, 7, 40]))
    territories = [np.isin(VILLAGE, rng.choice(10, rng.integers(4))) for _ in range(teams)]
    untouched = waiting.copy()
    rounds = plan(
        waiting,
        np.where(unplaced, np.nan, LATITUDE),
        teams=teams,
        size=size,
        first=first,
        territories=territories,
        seed=seed,
    )
    planned = np.concatenate(rounds)
    assert len(set(planned)) == len(planned) and np.array_equal(waiting, untouched)
    for stops, territory in zip(rounds, territories, strict=True):
        assert (waiting & territory)[stops].all() and len(stops) <= size
        assert len(stops) == size or not (waiting & territory & ~among(planned)).any()


def test_a_lone_team_goes_to_the_worst_buildings_of_the_worst_place():
    p_red = P_RED + 0.2 * (np.arange(COUNT) % 5 == 0)
    (stops,) = plan(p_red=p_red, teams=1)
    assert sorted(stops) == list(range(900, 1000, 5))


def test_a_round_does_not_chase_scattered_buildings():
    assert villages(plan(p_red=np.where(np.arange(COUNT) % 100, P_RED, 0.9), teams=1)) == [{9}]


def test_most_teams_follow_the_forecast_and_fewer_scout_as_tags_come_in():
    def scouting(p_red):
        days = [plan(p_red > 0, p_red=p_red, size=10, seed=seed) for seed in range(12)]
        return np.mean([village != {9} for day in days for village in villages(day)])

    assert 0 < scouting(np.where(np.arange(COUNT) % 3, P_RED, 0)) < 0.25 < scouting(P_RED) < 0.5


def test_a_seed_fixes_the_plan():
    assert np.array_equal(plan(seed=3), plan(seed=3))
    assert not np.array_equal(plan(seed=3), plan(seed=4))


@pytest.mark.parametrize("start", [0, 179.999])
def test_a_street_is_walked_from_end_to_end_even_across_the_180th_meridian(start):
    along = np.random.default_rng(0).permutation(20)
    longitude = (start + along * 0.0001 + 180) % 360 - 180
    (stops,) = plan([True] * 20, [0] * 20, longitude, np.full(20, 0.1), teams=1)
    assert set(np.diff(along[stops])) in ({1}, {-1})


def test_a_walk_is_far_shorter_than_the_register_order():
    def length_km(stops):
        return np.hypot(np.diff(EAST_KM[stops]), np.diff(NORTH_KM[stops])).sum()

    (stops,) = plan(teams=1, size=100)
    assert length_km(stops) < 0.2 * length_km(np.sort(stops))


def test_essential_buildings_lead_their_rounds_and_neighbours_fill_them():
    rounds = plan(first=among([3, 4, 250]), teams=3)
    assert villages(rounds[:2]) == [{2}, {0}]
    assert rounds[0][0] == 250 and set(rounds[1][:2]) == {3, 4}
    assert [len(stops) for stops in rounds] == [20] * 3


def test_all_essential_buildings_are_planned_however_scattered():
    first = np.arange(COUNT) % 40 == 0
    latitude = np.where(np.arange(COUNT) < 50, np.nan, LATITUDE)
    assert first[np.concatenate(plan(latitude=latitude, first=first, teams=2))].sum() == 25


def test_a_crowd_of_essential_buildings_gets_another_team():
    rounds = plan(first=among([*range(30), 500]), teams=3)
    assert sorted(villages(rounds), key=min) == [{0}, {0}, {5}]


def test_with_too_many_essential_buildings_the_likeliest_reds_go_first():
    first = np.arange(COUNT) % 4 == 0
    rounds = plan(first=first, teams=2)
    assert first[np.concatenate(rounds)].all() and villages(rounds) == [{9}, {8}]


def test_people_weigh_and_unknown_occupants_count_as_typical():
    assert villages(plan(weights=np.where(VILLAGE == 3, 40, 4), teams=1)) == [{3}]
    assert villages(plan(weights=np.where(VILLAGE == 9, None, 4), teams=1)) == [{9}]
    assert villages(plan(weights=[0] * COUNT, teams=1)) == [{9}]


def test_a_team_with_a_small_territory_is_not_crowded_out():
    few = among(range(900, 920))
    rounds = plan(teams=3, territories=[None, ~EVERY, few])
    assert [len(stops) for stops in rounds] == [20, 0, 20] and few[rounds[2]].all()


def test_buildings_without_a_position_wait_unless_they_are_much_worse():
    latitude = np.where(VILLAGE == 8, None, LATITUDE)
    assert villages(plan(latitude=latitude, teams=1)) == [{9}]
    assert villages(plan(np.isin(VILLAGE, [0, 8]), latitude, teams=1)) == [{8}]
    (stops,) = plan(among([0, 1, 800, 801]), latitude, teams=1)
    assert VILLAGE[stops].tolist() == [0, 0, 8, 8]


def test_with_little_to_do_there_are_fewer_rounds():
    assert plan(~EVERY) == plan(teams=0) == plan(size=0) == plan([], [], [], np.zeros(0)) == []
    assert [stops.tolist() for stops in plan(among([7]), teams=10**9, size=10**9)] == [[7]]
    assert len(np.concatenate(plan(latitude=[0] * COUNT, longitude=[0] * COUNT))) == 100


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"teams": -1}, "teams is -1"),
        ({"size": 2.5}, "size is 2.5"),
        ({"waiting": [True]}, "waiting has 1 entries"),
        ({"waiting": np.arange(COUNT)}, r"waiting\[2\] is 2, but must be true or false"),
        ({"p_red": P_RED[1:]}, "outlook.p_red has 999 entries"),
        ({"weights": -P_RED}, r"weights\[0\] is -0.05"),
        ({"territories": [None]}, "territories has 1 entries, for 5 teams"),
    ],
)
def test_bad_input_is_named(wrong, message):
    with pytest.raises(ValueError, match=message):
        plan(**wrong)
