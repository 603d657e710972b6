"""A pushover, idealised, as an oscillator with the building's first period."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from seisq.hazard.curve import Array
from seisq.ida.pushover import first_point
from seisq.parsing.units import GRAVITY
from seisq.storage.rows import ModeRow, PushoverRow
from seisq.study.backbone import Backbone, Hysteresis

_ENDS: dict[str, Callable[[PushoverRow], float]] = {
    "members near collapse": lambda point: point["nc_ratio"] - 1,
    "a brittle failure": lambda point: point["force_ratio"] - 1,
}


def _up_to_near_collapse(points: Sequence[PushoverRow]) -> tuple[list[PushoverRow], str]:
    for index in range(1, len(points)):
        for cause, excess in _ENDS.items():
            if end := first_point(points[index - 1 : index + 1], excess):
                return [*points[:index], end], cause
    return list(points), "the end of the pushover"


def _corners(drift: Array, shear: Array) -> tuple[float, float]:
    """Shear at yield and drift at capping, for equal areas before the peak and after it."""
    top, stiffness = int(shear.argmax()), shear[1] / drift[1]
    peak, falling = shear[top], drift[-1] - drift[top]
    plateau = 0.0
    if shear[-1] < peak:
        area = np.trapezoid(shear[top:], drift[top:])
        plateau = np.clip(
            (2 * area - (peak + shear[-1]) * falling) / (peak - shear[-1]), 0, falling
        )
    capping = drift[top] + plateau
    area = np.trapezoid(shear[: top + 1], drift[: top + 1]) + peak * plateau
    plastic = capping - peak / stiffness
    strength = (2 * area - peak * capping) / plastic if plastic > 1e-3 * capping else peak
    return float(np.clip(strength, 0.1 * peak, peak)), float(capping)


@dataclass(frozen=True)
class Equivalent:
    """Drifts are the roof's. ``weight`` is the first mode's, and ``end`` what near collapse is."""

    period: float
    weight: float
    yield_shear: float
    yield_drift: float
    backbone: Backbone
    end: str
    roof_drifts: Array
    storey_drifts: Array

    @classmethod
    def of(
        cls, points: Sequence[PushoverRow], mode: ModeRow, weight: float, rule: Hysteresis
    ) -> Equivalent:
        points, end = _up_to_near_collapse(points)
        # A snap-back counts as a drop.
        drift = np.maximum.accumulate([point["roof_drift"] for point in points])
        shear = np.array([point["base_shear"] for point in points])
        strength, capping = _corners(drift, shear)
        yielding = strength * drift[1] / shear[1]
        cap, ultimate = max(capping / yielding, 1.0), max(drift[-1] / yielding, 1.0)
        top, last = shear.max() / strength, max(shear[-1], 0.0) / strength
        backbone = Backbone(
            hardening=min((top - 1) / max(cap - 1, 1e-9), 0.99),
            capping=cap,
            softening=min((top - last) / max(ultimate - cap, 1e-9), 1000),
            fracture=ultimate,
            hysteresis=rule,
        )
        storeys = np.maximum.accumulate([point["max_drift"] for point in points])
        modal = mode["mass_ratio"] * weight
        return cls(mode["period"], modal, strength, float(yielding), backbone, end, drift, storeys)

    @property
    def cy(self) -> float:
        return self.yield_shear / self.weight

    @property
    def yield_displacement(self) -> float:
        return self.cy * GRAVITY * (self.period / (2 * math.pi)) ** 2

    def storey_drift_at(self, ductility: float) -> float:
        return float(np.interp(ductility * self.yield_drift, self.roof_drifts, self.storey_drifts))

    def ductility_at(self, storey_drift: float) -> float:
        return (
            float(np.interp(storey_drift, self.storey_drifts, self.roof_drifts)) / self.yield_drift
        )
