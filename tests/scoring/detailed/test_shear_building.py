from itertools import pairwise

from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from scoring.detailed.hinge import LOST, Hinge
from scoring.detailed.shear_building import MOST_CURVE_POINTS, Floor, push, shear_shares
from scoring.detailed.storey_curve import area_kn_mm, last_peak, sum_of_hinges


def floor(*hinges, weight_kn=1000):
    return Floor(3000, weight_kn, [(1, Hinge(*hinge)) for hinge in hinges])


def roof_curve(pushed):
    return [(shape_mm[-1], shear_kn) for shear_kn, shape_mm in pushed.states]


def plain_force_kn(hinge, at_mm):
    if at_mm <= hinge.plateau_end_mm:
        return hinge.strength_kn * min(1, at_mm / hinge.yield_mm)
    if at_mm >= hinge.collapse_mm:
        return 0
    left = (hinge.collapse_mm - at_mm) / (hinge.collapse_mm - hinge.plateau_end_mm)
    return hinge.strength_kn * left


lengths = st.sampled_from([0, 5]) | st.floats(0.01, 30)
hinges = st.builds(
    lambda force, rise, hold, fall: Hinge(force, rise, rise + hold, rise + hold + fall),
    st.floats(1, 1000),
    st.floats(0.5, 30),
    lengths,
    lengths,
)


def test_load_grows_with_weight_and_height():
    # 2000·3, 1000·6 and 1000·9, of 21 000 in all.
    assert shear_shares([floor(weight_kn=2000), floor(), floor()]) == approx([1, 15 / 21, 9 / 21])


def test_two_storeys_by_hand():
    # The upper storey takes 2/3 of the base shear, so its 120 kN allow 180 kN.
    pushed = push([floor((300, 10, 40, 50)), floor((120, 8, 30, 50))])
    assert pushed.critical_index == 1
    assert pushed.ultimate == (approx(180), approx([6, 36]))
    assert pushed.area_kn_mm == approx(180 * (36 - 14 / 2))
    assert roof_curve(pushed) == [(0, 0), approx((14, 180)), approx((36, 180)), approx((56, 0))]


def test_of_equal_storeys_the_lowest_is_critical():
    pushed = push([floor((300, 10, 40, 50)), floor((200, 8, 30, 50))])
    assert (pushed.critical_index, pushed.ultimate.floor_displacements_mm) == (0, approx([40, 48]))


def test_the_push_stops_at_two_per_cent():
    assert push([floor((100, 80, 200, 200))]).ultimate == (approx(75), [60])


def test_a_later_higher_peak_is_the_ultimate_point():
    pushed = push([floor((50, 5, 5, 10), (100, 40, 50, 50))])
    assert pushed.ultimate == (approx(100), [50])
    assert pushed.area_kn_mm == approx(250 + 3000)


def test_another_storey_crosses_its_dip_at_constant_load():
    # The ground storey reaches 62.5 kN at 5 mm, dips, regains it at 25 mm, and has 90 at 36 mm.
    pushed = push([floor((50, 5, 5, 10), (100, 40, 50, 50)), floor((60, 9, 20, 20))])
    assert pushed.ultimate == (approx(90), approx([36, 56]))
    assert pushed.area_kn_mm == approx(156.25 + 62.5 * 20 + 76.25 * 11 + 90 * 15.5)


def test_a_very_steep_fall_does_not_tilt_a_later_plateau():
    rows = [(1, Hinge(10, 1, 2, 2 + 1e-13)), (3, Hinge(100, 7, 30, 45)), (1, Hinge(9, 3, 50, 55))]
    curve = sum_of_hinges(rows, 60)
    assert curve[last_peak(curve)] == approx((30, 309), rel=1e-12)


def test_a_lost_storey_carries_nothing():
    pushed = push([floor((300, 10, 40, 50)), floor(LOST)])
    assert (pushed.critical_index, pushed.ultimate) == (1, (0, [0, 0]))


def test_a_long_curve_is_thinned_but_keeps_its_ultimate_point():
    pushed = push([floor(*((10, 1 + n / 50, 20 + n / 40, 40 + n / 30) for n in range(500)))])
    assert len(pushed.states) <= MOST_CURVE_POINTS
    assert (approx(20), approx(5000)) in roof_curve(pushed)


@settings(max_examples=60)
@given(st.lists(st.tuples(st.integers(1, 9), hinges), min_size=1, max_size=6))
def test_the_sum_agrees_with_adding_the_hinges_one_by_one(rows):
    for (x0, f0), (x1, f1) in pairwise(sum_of_hinges(rows, 60)):
        if x1 - x0 > 1e-6:
            at_mm = (3 * x0 + x1) / 4
            plain_kn = sum(count * plain_force_kn(hinge, at_mm) for count, hinge in rows)
            assert (3 * f0 + f1) / 4 == approx(plain_kn, abs=1e-6)


@settings(max_examples=60)
@given(st.lists(st.lists(hinges, min_size=1, max_size=4), min_size=1, max_size=4))
def test_the_curve_drawn_is_the_curve_that_was_integrated(storeys):
    pushed = push([floor(*each) for each in storeys])
    curve = roof_curve(pushed)
    roof_mm = pushed.ultimate.floor_displacements_mm[-1]
    assert all(x1 >= x0 - 1e-9 for (x0, _), (x1, _) in pairwise(curve))
    assert curve[last_peak(curve)] == approx((roof_mm, pushed.ultimate.base_shear_kn))
    assert area_kn_mm(curve[: last_peak(curve) + 1]) == approx(pushed.area_kn_mm)
