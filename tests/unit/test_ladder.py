import math
from statistics import fmean

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import run
from seisq.ida.capacity import COLLAPSE, first_crossing
from seisq.ida.ladder import Ladder
from seisq.ida.start import after_first_wave, after_last_trial, surprises
from seisq.ida.waves import shuffled, wave_ends
from seisq.risk.fragility import fitted
from seisq.study.ida import HALF_BRACKET

DRIFT = ("drift", 0.01)


def climbed(capacity, start=0.5, thresholds=(), power=1.0, lost=(), unscaled=0.13, most=14):
    """The drift is 3% at collapse. Runs of the numbers in ``lost`` do not converge."""
    ladder, runs = Ladder(start, 0.2, 10.0, thresholds, unscaled), []
    while len(runs) < most and (im := ladder.next_im(runs)):
        outcome = "collapsed" if im >= capacity else "completed"
        runs.append(run(im, outcome, 0.03 * min(im / capacity, 1) ** power))
        if len(runs) in lost:
            runs[-1] = run(im, "nonconverged")
    return runs


@given(st.floats(0.03, 8), st.floats(0.05, 5))
def test_every_start_ends_in_the_same_bracket_of_20_per_cent(capacity, start):
    ours, other = (first_crossing(climbed(capacity, own), COLLAPSE) for own in (start, capacity))
    assert ours == other
    assert ours.lower < capacity <= ours.upper < 1.203 * ours.lower


def test_a_start_that_is_a_third_off_takes_about_three_runs():
    capacities = 0.5 * np.exp(np.random.default_rng(1).normal(0, 0.3, 300))
    assert fmean(len(climbed(own)) for own in capacities) < 3.1


@given(st.floats(0.2, 2), st.floats(0.7, 3))
def test_another_limit_is_found_within_6_per_cent(capacity, power):
    found = first_crossing(climbed(capacity, thresholds=[DRIFT], power=power), DRIFT)
    assert found.im == pytest.approx(capacity * (1 / 3) ** (1 / power), rel=0.06)


@given(st.floats(0.2, 2), st.sets(st.integers(1, 6), max_size=2))
def test_it_steps_around_unresolved_runs(capacity, lost):
    found = first_crossing(climbed(capacity, lost=lost), COLLAPSE, "neither")
    assert found.lower < capacity <= found.upper < 1.203 * found.lower


def column_capacity(ratio_at, start, bracket=0.2):
    ladder, runs = Ladder(start, bracket, 10.0, [], 0.13), []
    while im := ladder.next_im(runs):
        ratio = ratio_at(im)
        runs.append(run(im, "collapsed" if ratio > 1 else "completed", force_ratios=[0.3, ratio]))
    return first_crossing(runs, COLLAPSE)


@pytest.mark.parametrize("start", [0.1, 0.3, 0.45, 0.9])
def test_it_finds_a_column_that_fails_below_runs_that_it_just_survives(start):
    def ratio_at(im):
        return 1.01 if 0.17 < im < 0.32 or im > 0.5 else min(im / 0.17, 0.98)

    found = column_capacity(ratio_at, start)
    assert found.lower < 0.17 < found.upper < 0.19


def first_failure(bracket, lowest):
    """The column fails in a range of 21% from ``lowest``, and again above 0.5 g."""

    def ratio_at(im):
        return 1.01 if lowest < im < 1.21 * lowest or im > 0.5 else min(im / 0.15, 0.97)

    return column_capacity(ratio_at, 0.45, bracket).im


def test_half_the_bracket_finds_every_range_of_failure_that_is_a_usual_rung_wide():
    ranges = np.geomspace(0.16, 0.4, 30)
    assert [first_failure(HALF_BRACKET, own) for own in ranges] == pytest.approx(ranges, rel=0.05)
    assert any(first_failure(0.2, own) > 1.21 * own for own in ranges)


def test_half_the_bracket_meets_the_usual_rungs():
    for usual in (own["im"] for start in (0.02, 5.0) for own in climbed(0.4, start)):
        assert Ladder(usual, HALF_BRACKET, 10.0, [], 0.13).next_im([]) == usual


def test_it_stops_at_its_ceiling():
    runs = climbed(50.0, start=20.0)
    assert (max(own["im"] for own in runs), len(runs) <= 2) == (10.0, True)


def test_the_fit_takes_brackets_as_intervals():
    random = np.random.default_rng(2)
    logs = random.normal(0, 0.12, 3000)
    runs = (climbed(0.5 * math.exp(x), unscaled=random.uniform(0.1, 0.2)) for x in logs)
    fit = fitted([first_crossing(own, COLLAPSE) for own in runs])
    # The brackets' middles scatter by 0.131, which is Sheppard's correction more.
    assert fit["beta"] == pytest.approx(logs.std(), abs=0.003)
    assert fit["median"] == pytest.approx(0.5 * math.exp(logs.mean()), rel=0.004)


def test_a_start_learns_from_the_first_wave_and_the_last_trial():
    runs = [
        run(im, outcome, record=name)
        for name, capacity in (("a", 0.4), ("b", 1.6))
        for im, outcome in ((capacity / 1.1, "completed"), (capacity * 1.1, "collapsed"))
    ]
    scalings = [{"record": name, "first_im": 0.4} for name in "abc"]
    assert after_first_wave(scalings[2], scalings, runs)["first_im"] == pytest.approx(0.8, 1e-3)
    assert after_first_wave(scalings[2], scalings, []) == scalings[2]
    last = surprises([*runs, run(1.0, "crashed", record="c")], dict.fromkeys("abc", 0.4))
    a, b, c = (after_last_trial(last, name) for name in "abc")
    assert 1 < a < c < b < 4
    assert c == pytest.approx(2, 1e-3)


def test_waves():
    assert [wave_ends(own) for own in (1, 3, 6, 22)] == [[1], [3], [3, 6], [5, 9, 16, 22]]
    names = [f"pair{number:02}" for number in range(22)]
    assert shuffled(names) == shuffled(2 * names[::-1]) != names
