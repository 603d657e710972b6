"""The filters on a pool of records."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from seisq.methods.selection.indicators import Pair
from seisq.methods.selection.keys import Pool


def _within(ends: tuple[float, float]) -> Callable[[float], bool]:
    return lambda value: ends[0] <= value <= ends[1]


def filtered(pairs: Sequence[Pair], pool: Pool) -> tuple[list[Pair], list[str]]:
    """A pair that lacks what a filter asks for is left out, with a notice."""
    ranges = {"magnitude": pool.magnitude, "rupture_distance": pool.distance, "vs30": pool.vs30}
    if pool.usable_period:
        ranges["lowest_frequency"] = 0.0, 1 / pool.usable_period
    tests: dict[str, Callable[[Any], bool]] = {
        key: _within(ends) for key, ends in ranges.items() if ends
    }
    if pool.pulses != "include":
        tests["pulse"] = lambda pulse: pulse == (pool.pulses == "only")
    kept, notices = list(pairs), []
    for key, passes in tests.items():
        known = [pair for pair in kept if pair.metadata.get(key) is not None]
        if len(known) < len(kept):
            notices.append(
                f"{len(kept) - len(known)} pairs of the pool are left out, since nothing gives "
                f"their {key.replace('_', ' ')}."
            )
        kept = [pair for pair in known if passes(pair.metadata.get(key))]
    return kept, notices
