import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import run
from seisq.ida.capacity import COLLAPSE, Capacity, first_crossing
from seisq.ida.hunt import Hunt
from seisq.ida.pushover import summarise

DRIFT = ("drift", 0.02)


def test_the_first_crossing_counts():
    runs = [run(0.1, drift=0.01), run(0.2, drift=0.03), run(0.3, drift=0.015), run(0.4, drift=0.05)]
    assert first_crossing(runs, DRIFT).im == pytest.approx(0.15)


def test_survival_above_a_collapse_is_ignored_and_collapse_violates_every_limit():
    runs = [run(0.9), run(0.1), run(0.4, "collapsed")]
    expected = Capacity(pytest.approx(0.2), "none", 0.1, 0.4, bracketed=True)
    assert first_crossing(runs, COLLAPSE) == first_crossing(runs, DRIFT) == expected


def test_censoring():
    assert first_crossing([run(0.1), run(0.3)], DRIFT) == Capacity(0.3, "right", 0.3, math.inf)
    assert first_crossing([run(0.2, "collapsed")], DRIFT) == Capacity(0.2, "left", 0, 0.2)


def test_demands_take_the_worst_floor_but_not_the_ground():
    runs = [run(1.0, floor_accelerations=[9, 0.5, 2], residual_drifts=[0.004, 0.001])]
    runs.append(run(2.0, "collapsed"))
    assert first_crossing(runs, ("floor_acceleration", 1)).im == pytest.approx(0.5)
    assert first_crossing(runs, ("residual_drift", 0.001)).im == pytest.approx(0.25)


@pytest.mark.parametrize("outcome", ["nonconverged", "crashed", "timed_out"])
def test_an_unresolved_run_is_neither_collapse_nor_survival(outcome):
    runs = [run(1), run(4, outcome, None), run(16, "collapsed")]
    found = [first_crossing(runs, COLLAPSE, way).im for way in ("collapse", "neither", "survival")]
    assert found == [2, 4, 8]


def test_a_run_that_was_cut_short_counts_once_it_has_passed_the_limit():
    for outcome in ("nonconverged", "collapsed"):
        runs = [run(0.2, drift=0.01), run(0.3, outcome, 0.05), run(0.6, "collapsed")]
        assert first_crossing(runs, DRIFT).im == pytest.approx(0.225)


def hunted(capacity, count=8, lost=lambda im: False, max_im=10.0):
    hunt, runs = Hunt(0.5, 0.1, max_im, [DRIFT]), []
    while len(runs) < count and (im := hunt.next_im(runs)):
        outcome = "nonconverged" if lost(im) else "collapsed" if im >= capacity else "completed"
        runs.append(run(im, outcome, 0.04 * (im / capacity) ** 1.5))
    assert len({entry["im"] for entry in runs}) == len(runs)
    return runs


@given(st.floats(0.125, 2.0))
def test_eight_runs_bracket_a_collapse_four_times_off_the_prediction(capacity):
    found = first_crossing(hunted(capacity), COLLAPSE)
    assert found.lower < capacity <= found.upper <= 1.1 * found.lower


@given(st.floats(0.3, 0.9))
def test_a_fair_prediction_leaves_runs_for_the_other_limits(capacity):
    found = first_crossing(hunted(capacity), DRIFT).im
    assert found == pytest.approx(capacity * 0.5 ** (1 / 1.5), rel=0.02)


@given(st.floats(0.3, 0.9), st.floats(0.3, 0.9))
def test_the_hunt_steps_around_unresolved_runs(capacity, trouble):
    found = first_crossing(hunted(capacity, 10, lambda im: abs(im / trouble - 1) < 0.01), COLLAPSE)
    assert found.lower < capacity <= found.upper <= 1.1 * found.lower


def test_the_hunt_respects_its_ceiling():
    runs = hunted(math.inf, max_im=1.0)
    assert first_crossing(runs, COLLAPSE) == Capacity(1.0, "right", 1.0, math.inf)


def test_a_lone_run_beyond_a_limit_only_bounds_the_capacity():
    assert first_crossing([run(0.4, drift=0.03)], ("drift", 0.02)) == Capacity(0.4, "left", 0, 0.4)


def test_once_collapse_is_bracketed_the_hunt_halves_the_widest_bracket_of_another_limit():
    stable = ((0.1, 0.004), (0.3, 0.012), (0.4, 0.02), (0.6, 0.04))
    runs = [*(run(im, drift=drift) for im, drift in stable), run(0.64, "collapsed")]
    limits = [("drift", 0.9), ("drift", 0.015), ("drift", 0.01)]
    assert 0.1 < Hunt(0.3, 0.1, 10, limits).next_im(runs) < 0.3


def test_a_pushover_is_summarised_at_its_snap_back_or_at_its_end():
    def summary(*curve):
        ratios = {"force_ratio": 0, "sd_ratio": 0, "nc_ratio": 0, "yield_ratio": 0}
        points = [ratios | {"roof_drift": drift, "base_shear": shear} for drift, shear in curve]
        found = summarise(points, None)
        return found["ultimate_drift"], found["ultimate_reached"]

    rising = (0, 0), (0.01, 90), (0.02, 100), (0.03, 95)
    assert summary(*rising) == (0.03, False)
    assert summary(*rising, (0.02, 50), (0.05, 40)) == (0.03, True)
