"""A hunt that ends once its limits are enclosed, on intensities that do not depend on its start."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from seisq.ida.capacity import COLLAPSE, Capacity, demand, first_crossing
from seisq.ida.hunt import Hunt, between
from seisq.ida.refinement import closest_to_failure
from seisq.storage.rows import RunRow

# A good start is within this many rungs of collapse. After them, strides grow.
_SINGLE_STEPS = 3
_ROUNDING = 1.002
# Powers by which demand grows with intensity, and how far apart two runs must be to show one.
_FLATTEST, _STEEPEST, _FAR = 0.6, 2.8, 0.3
# Of demand over capacity. Most runs that survive above a collapse come this close.
_NEAR_MISS = 0.95


@dataclass(frozen=True)
class Ladder(Hunt):
    """The rungs are ``unscaled_im`` times the powers of 1 + ``bracket``.

    Another start thus meets the runs that are stored, and as a rule the same bracket.
    """

    unscaled_im: float

    def _rung(self, im: float) -> int:
        return round(math.log(im / self.unscaled_im, 1 + self.bracket))

    def _at(self, rung: int) -> float:
        return self.unscaled_im * (1 + self.bracket) ** rung

    def _spans(self, capacity: Capacity, rungs: int) -> bool:
        return capacity.upper <= capacity.lower * (1 + self.bracket) ** rungs * _ROUNDING

    def _within(self, capacity: Capacity, estimate: float) -> Iterator[float]:
        """The rung nearest to the estimate, and then ways around an unresolved run there."""
        lowest = self._rung(capacity.lower) + 1 if capacity.lower else -math.inf
        if lowest <= (highest := self._rung(capacity.upper) - 1):
            yield self._at(int(max(min(self._rung(estimate), highest), lowest)))
        yield from between(capacity.lower or estimate / (1 + self.bracket), capacity.upper)

    def _proposals(self, runs: Sequence[RunRow]) -> Iterator[float]:
        collapse = first_crossing(runs, COLLAPSE, "neither")
        if collapse.im == 0:
            start = self._rung(min(self.first_im, self.max_im))
            yield from (self._at(start - step) for step in range(len(runs) + 1))
        elif collapse.censoring != "none":
            stride = max(1, len(runs) - _SINGLE_STEPS + 1)
            direction = 1 if collapse.censoring == "right" else -1
            rung = self._rung(collapse.im)
            yield from (self._at(rung + direction * (stride + extra)) for extra in range(3))
        elif not self._spans(collapse, 1):
            yield from self._within(collapse, collapse.im)

        for threshold in self.thresholds:
            limit = first_crossing(runs, threshold, "neither")
            # Other limits are interpolated, so they need less narrowing.
            beside_a_run = limit.nearest_run <= 1 + self.bracket / 4
            if limit.censoring == "none" and not (self._spans(limit, 2) or beside_a_run):
                two_down = limit.upper / (1 + self.bracket) ** 2
                yield from self._within(limit, min(_by_power_law(limit, runs, threshold), two_down))

        yield from self._below_near_misses(runs, collapse)

    def _below_near_misses(self, runs: Sequence[RunRow], collapse: Capacity) -> Iterator[float]:
        """Yielding caps a brittle member's force, so one that just holds may fail lower down."""
        stood = [
            run for run in runs if run["outcome"] == "completed" and run["im"] < collapse.upper
        ]
        rungs = {self._rung(run["im"]) for run in stood}
        for run in sorted(stood, key=lambda run: -run["im"]):
            rung = self._rung(run["im"])
            near_miss = closest_to_failure(run) >= _NEAR_MISS
            if near_miss and not rungs & {rung - 1, rung - 2}:
                yield from (self._at(rung - 2), self._at(rung - 1))


def _by_power_law(
    capacity: Capacity, runs: Sequence[RunRow], threshold: tuple[str, float]
) -> float:
    """Where the limit lies, by the run above it and one below, or else the last that stood."""
    name, limit = threshold
    demands = {run["im"]: demand(run, name) for run in runs if run["outcome"] == "completed"}
    if (above := demands.get(capacity.upper, 0.0)) < limit:
        return capacity.im
    other, power = capacity.lower or max(demands), _STEEPEST
    if demands[other] and abs(span := math.log(other / capacity.upper)) > _FAR:
        shown = math.log(demands[other] / above) / span
        power = shown if capacity.lower or _FLATTEST < shown < _STEEPEST else power
    return float(capacity.upper * (limit / above) ** (1 / power))
