"""Reads what a model watches from OpenSees."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from seisq.solver.engine import ops
from seisq.solver.model import Gauge, Model

_FORCES = "basicForce"


def read(gauge: Gauge) -> float:
    value: float = ops.eleResponse(gauge.element, *gauge.words)[gauge.index]
    return value


class Limits:
    """A model's limits, as every step checks them. A response is slow, so each is asked once."""

    def __init__(self, model: Model) -> None:
        asks: dict[tuple[int, str], Callable[[], list[float]]] = {
            (own.element, _FORCES): partial(ops.basicForce, own.element) for own in model.columns
        }
        for gauge in (*model.brittle, *model.rotations):
            ask = partial(ops.eleResponse, gauge.element, *gauge.words)
            asks.setdefault((gauge.element, gauge.response), ask)
        self._asks, at = list(asks.values()), {key: place for place, key in enumerate(asks)}
        self._columns = [(at[own.element, _FORCES], own.ratio) for own in model.columns]
        self._brittle = [
            (at[own.element, own.response], own.index, own.resistance) for own in model.brittle
        ]
        turns = [(at[own.element, own.response], own) for own in model.rotations]
        self._failing = [(place, own.index, own.failure) for place, own in turns if own.failure]
        self._damaging = [(place, own.index, own.damage) for place, own in turns]

    def failures_and_damage(self) -> tuple[list[float], list[float]]:
        """Demand over capacity now: of the ``failures``, and for damage of the rotations."""
        now = [ask() for ask in self._asks]
        ratios = [now[place][index] / limit for place, index, limit in self._brittle]
        ratios += [ratio(now[place]) for place, ratio in self._columns]
        ratios += [abs(now[place][index]) / limit for place, index, limit in self._failing]
        return ratios, [
            abs(now[place][index]) / limit if limit else 0.0
            for place, index, limit in self._damaging
        ]
