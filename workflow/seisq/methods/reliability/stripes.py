"""A design's runs as stripes of demand over capacity, for each failure mode and storey."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from seisq.hazard.curve import Array
from seisq.ida.capacity import (
    COLLAPSE,
    RESOLVED,
    by_record,
    first_crossing,
    without_brittle_failures,
)
from seisq.methods.reliability.keys import Reliability
from seisq.solver.model import Model
from seisq.storage.rows import RunRow

_INTERPOLATED_STRIPES = 16
# For each mode, or None for a collapse.
Demands = list[float] | None
Levels = dict[float, list[Demands]]


@dataclass(frozen=True)
class Mode:
    """A demand in one storey, or anywhere. ``capacity`` is a median, ``beta`` its dispersion."""

    demand: str
    storey: int | None
    capacity: float
    beta: float


@dataclass(frozen=True)
class Stripe:
    """``demands`` has a row for each run that did not collapse, and a column for each mode."""

    im: float
    demands: Array
    collapses: int

    @property
    def runs(self) -> int:
        return len(self.demands) + self.collapses


def _watched(
    settings: Reliability, model: Model | None, run: RunRow
) -> Iterator[tuple[Mode, float]]:
    drift = settings.drift_capacity, settings.drift_dispersion
    if model is None:
        yield Mode("drift", None, *drift), run["max_drift"] or 0.0
        return
    for storey, value in enumerate(run["storey_drifts"] or (), start=1):
        yield Mode("drift", storey, *drift), value
    members = zip(
        model.dissipative, run["member_deformations"] or (), run["member_ranges"] or (), strict=True
    )
    for member, peak, span in members:
        ratio = span / member.cyclic_limit if member.cyclic_limit else peak / member.near_collapse
        yield Mode("ductility", member.storey, 1.0, settings.ductility_dispersion), ratio
    # A beam's stability includes its buckling.
    beams = {beam.element for beam in model.beam_columns}
    for gauge, ratio in zip(model.brittle, run["force_ratios"] or (), strict=True):
        if gauge.element not in beams:
            yield Mode(gauge.mode, gauge.storey, 1.0, settings.force_dispersion), ratio
    for beam, ratio in zip(model.beam_columns, run["stability_ratios"] or (), strict=True):
        yield Mode("beam_stability", beam.storey, 1.0, settings.force_dispersion), ratio


def _demands(settings: Reliability, model: Model | None, run: RunRow) -> dict[Mode, float]:
    """The largest among the members of each mode."""
    found: dict[Mode, float] = {}
    for mode, value in _watched(settings, model, run):
        found[mode] = max(found.get(mode, 1e-9), value)
    return found


def as_stripes(
    settings: Reliability, model: Model | None, runs: Sequence[RunRow], *, given: bool
) -> tuple[list[Mode], list[Stripe]]:
    """Unless the stripes are ``given``, or most records have one run, they are read off curves."""
    resolved = [run for run in without_brittle_failures(runs) if run["outcome"] in RESOLVED]
    standing = [run for run in resolved if run["outcome"] == "completed"]
    if not standing:
        return [], []
    modes = list(_demands(settings, model, standing[0]))

    def demands(run: RunRow) -> Demands:
        return [*_demands(settings, model, run).values()] if run["outcome"] == "completed" else None

    records = by_record(resolved)
    levels = (
        _at_their_levels(resolved, demands)
        if given or len(resolved) < 1.5 * len(records)
        else _off_curves([*records.values()], demands)
    )
    return modes, [
        Stripe(im, np.reshape([own for own in found if own], (-1, len(modes))), found.count(None))
        for im, found in sorted(levels.items())
    ]


def _at_their_levels(runs: Sequence[RunRow], demands: Callable[[RunRow], Demands]) -> Levels:
    levels: Levels = defaultdict(list)
    for run in runs:
        levels[run["im"]].append(demands(run))
    return levels


def _off_curves(records: Sequence[list[RunRow]], demands: Callable[[RunRow], Demands]) -> Levels:
    """A curve starts at zero, and keeps its last demands up to collapse.

    The stripes end where the first curve does that never collapses, so that each has all records.
    """
    collapses = [first_crossing(own, COLLAPSE) for own in records]
    lowest = min(run["im"] for own in records for run in own)
    highest = float(np.percentile([max(run["im"] for run in own) for own in records], 84))
    highest = min([highest, *(own.im for own in collapses if own.censoring == "right")])
    levels: Levels = defaultdict(list)
    for own, collapse in zip(records, collapses, strict=True):
        curve = sorted(
            (r["im"], found) for r in own if r["im"] <= collapse.lower and (found := demands(r))
        )
        ims = [0.0, *(im for im, _ in curve)]
        for im in np.geomspace(lowest / 2, highest, _INTERPOLATED_STRIPES).tolist():
            # A record whose lowest run collapses is never seen to stand.
            if not curve or (im > collapse.im and collapse.censoring != "right"):
                levels[im].append(None)
            else:
                columns = zip(*(found for _, found in curve), strict=True)
                levels[im].append([float(np.interp(im, ims, [0.0, *column])) for column in columns])
    return levels
