"""Fragility curves from capacities, some of which are censored."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypedDict

import numpy as np
from scipy.special import log_ndtr

from seisq.hazard.curve import Array
from seisq.ida.capacity import Capacity, by_record, first_crossing
from seisq.storage.rows import RunRow

_SIDES = {"none": 0, "right": 1, "left": -1}
_SMALLEST_BETA = 1e-3


class Sample:
    """The capacities of a set of records.

    ``weights`` has a column for each record, and a row for each resample: how often it was drawn.
    """

    def __init__(self, capacities: Sequence[Capacity]) -> None:
        self.known = np.array([capacity.im > 0 for capacity in capacities])
        self.ims = np.array([capacity.im for capacity in capacities])[self.known]
        self.sides = np.array([_SIDES[capacity.censoring] for capacity in capacities])[self.known]

    @property
    def identifiable(self) -> bool:
        """A dispersion needs two different capacities, or bounds that overlap and still rise."""
        exact, stood, fell = (np.log(self.ims[self.sides == side]) for side in (0, 1, -1))
        if len(set(exact)) > 1:
            return True
        return bool(
            len(stood) and len(fell) and fell.min() < stood.max() and stood.mean() < fell.mean()
        )

    def _weights(self, weights: Array | None) -> Array:
        if weights is None:
            return np.ones((1, len(self.ims)))
        drawn = weights[:, self.known]
        return np.where(drawn.any(axis=1, keepdims=True), drawn, 1.0)

    def lognormal(self, weights: Array | None = None) -> tuple[Array, Array]:
        """Medians and dispersions by maximum likelihood.

        Expectation-maximisation fits a thousand resamples at once, which scipy's fit cannot.
        """
        share = self._weights(weights)
        share = share / share.sum(axis=1, keepdims=True)
        logs = np.log(self.ims)
        expected, spread = np.broadcast_to(logs, share.shape), np.zeros(share.shape)
        mean = beta = np.zeros((len(share), 1))
        for _ in range(2000):
            before = mean, beta
            mean = (share * expected).sum(axis=1, keepdims=True)
            variance = (share * ((expected - mean) ** 2 + spread)).sum(axis=1, keepdims=True)
            beta = np.maximum(np.sqrt(variance), _SMALLEST_BETA)
            if np.abs(mean - before[0]).max() + np.abs(beta - before[1]).max() < 1e-9:
                break
            # Moments of a normal variable beyond each censoring point.
            z = self.sides * (logs - mean) / beta
            mills = np.exp(-(z**2) / 2 - np.log(2 * np.pi) / 2 - log_ndtr(-z))
            expected = np.where(self.sides == 0, logs, mean + self.sides * beta * mills)
            spread = np.abs(self.sides) * beta**2 * np.clip(1 + z * mills - mills**2, 0, 1)
        return np.exp(mean[:, 0]), beta[:, 0]

    def empirical(self, weights: Array | None = None) -> tuple[Array, Array]:
        """Rising capacities, and the Kaplan-Meier probability that each has been reached.

        A left-censored capacity counts at its bound.
        """
        order = np.lexsort((self.sides == 1, self.ims))
        drawn = self._weights(weights)[:, order]
        at_risk = np.cumsum(drawn[:, ::-1], axis=1)[:, ::-1]
        failing = drawn * (self.sides[order] != 1) / np.maximum(at_risk, 1)
        return self.ims[order], 1 - np.cumprod(1 - failing, axis=1)


class Fit(TypedDict):
    """The columns that all tables of fragilities share."""

    median: float | None
    beta: float | None
    records: int
    censored: int


def capacities_of(runs: Iterable[RunRow], threshold: tuple[str, float]) -> list[Capacity]:
    return [first_crossing(own, threshold) for own in by_record(runs).values()]


def fitted(capacities: Sequence[Capacity]) -> Fit:
    sample, censored = Sample(capacities), sum(own.censoring != "none" for own in capacities)
    fit: Fit = {"median": None, "beta": None, "records": len(capacities), "censored": censored}
    if sample.identifiable:
        (median,), (beta,) = sample.lognormal()
        fit |= {"median": float(median), "beta": float(beta)}
    return fit
