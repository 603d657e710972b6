"""Corrections to where a hunt starts, from hunts that have ended.

They move the cost, and a bracket only where a record survives above a collapse.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean

from seisq.ida.capacity import COLLAPSE, by_record, first_crossing
from seisq.storage.rows import RunRow, ScalingRow

# The share of a record's own surprise that recurs on the design for another q.
_RECURRING = 0.6


def surprises(runs: Iterable[RunRow], expected: Mapping[str, float]) -> dict[str, float]:
    """The logarithm of each record's collapse intensity over the expected one."""
    found = {name: first_crossing(own, COLLAPSE).im for name, own in by_record(runs).items()}
    return {name: round(math.log(im / expected[name]), 3) for name, im in found.items() if im}


def after_last_trial(last: Mapping[str, float], record: str) -> float:
    """The factor on a record's expected collapse, from the last trial's surprises."""
    mean = fmean(last.values()) if last else 0.0
    return math.exp(mean + _RECURRING * (last.get(record, mean) - mean))


def after_first_wave(
    scaling: ScalingRow, scalings: Sequence[ScalingRow], first_wave: Iterable[RunRow]
) -> ScalingRow:
    found = surprises(first_wave, {row["record"]: row["first_im"] for row in scalings})
    return scaling | {"first_im": scaling["first_im"] * math.exp(fmean(found.values() or [0.0]))}
