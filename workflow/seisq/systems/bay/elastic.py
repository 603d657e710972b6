"""Modal response-spectrum analysis of the pin-jointed frame.

An X counts its tension diagonals alone, and a chevron both (EN 1998-1 6.7.2(2)). Member forces then
follow from equilibrium, and the flexibility from virtual work. The apexes stay level:
the diagonals in compression, which the analysis leaves out, hold them.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from seisq.eurocode import en1998
from seisq.eurocode.en1993 import YOUNGS_MODULUS
from seisq.eurocode.en1998 import Array, Spectrum
from seisq.parsing.units import GRAVITY
from seisq.systems.bay.frame import Frame


@dataclass(frozen=True)
class Effects:
    """Seismic effects in each storey, torsion and P-delta included.

    ``drift`` is that of damage limitation, in m: q·de, but no more than the elastic spectrum gives.
    ``pushed_force`` is a brace's when the whole base shear acts in the first mode's pattern.
    """

    period: float
    shear: Array
    brace_force: Array
    column_force: Array
    drift: Array
    sensitivity: Array
    pushed_force: Array | float = 0.0


@dataclass(frozen=True)
class UnitForces:
    """Rows are storeys, and columns a unit force at each floor."""

    shear: Array
    brace: Array
    leeward: Array
    windward: Array

    @classmethod
    @lru_cache(maxsize=64)
    def of(cls, frame: Frame) -> UnitForces:
        shear = np.triu(np.ones((frame.storeys, frame.storeys)))
        crossing = np.array([frame.crossing_level(storey) for storey in range(frame.storeys)])
        couple = shear * (frame.levels[None, 1:] - crossing[:, None]) / frame.bay
        brace = shear / frame.cos[:, None]
        if frame.chevron:
            return cls(shear, brace / 2, couple, couple)
        pull = brace * frame.sin[:, None] / 2
        return cls(shear, brace, couple + pull, couple - pull)

    def flexibility(self, frame: Frame, braces: Array, columns: Array) -> Array:
        total = np.zeros_like(self.shear)
        for force, length, area in (
            (self.brace, (1 + frame.chevron) * frame.diagonals, braces),
            (self.leeward, frame.heights, columns),
            (self.windward, frame.heights, columns),
        ):
            total += force.T @ (force * (length / (YOUNGS_MODULUS * area))[:, None])
        return total

    def drift_parts(self, frame: Frame, shear: Array, storey: int) -> tuple[float, Array]:
        """A storey's drift by virtual work: its brace's part, and each column's, times E·A."""
        forces = -np.diff(shear, append=0)
        virtual = np.diff(np.eye(frame.storeys), axis=0, prepend=0)[storey]
        brace, leeward, windward = (
            (own @ forces) * (own @ virtual) for own in (self.brace, self.leeward, self.windward)
        )
        length = (1 + frame.chevron) * frame.diagonals[storey]
        return float(brace[storey] * length), (leeward + windward) * frame.heights

    def effects(
        self, period: float, combined: Callable[[Array], Array], drift: Array, theta: Array
    ) -> Effects:
        """``combined`` gives the first-order effect that has these influences."""
        factor = en1998.second_order_factor(theta)
        shear, brace, column = (
            factor * combined(f) for f in (self.shear, self.brace, self.leeward)
        )
        return Effects(period, shear, brace, column, factor * drift, theta)


def analyse(frame: Frame, braces: Array, columns: Array, spectrum: Spectrum, q: float) -> Effects:
    """Effects of the design spectrum on the frame with the given brace and column areas."""
    unit = UnitForces.of(frame)
    flexibility = unit.flexibility(frame, braces, columns)
    periods, unit_forces = en1998.modal_forces(flexibility, frame.weights / GRAVITY)
    if frame.settings.analysis == "lateral_force":
        periods, shape = periods[-1:], unit_forces[:, -1:] / unit_forces[:, -1].sum()
        correction = spectrum.mass_correction(periods[0], frame.storeys)
        unit_forces = correction * frame.weights.sum() / GRAVITY * shape
    accelerations = GRAVITY * np.array([spectrum.design(period, q) for period in periods])
    torsion = en1998.torsion_factor(frame.settings.torsion, *frame.settings.plan)
    forces = torsion * unit_forces * accelerations

    def combined(influence: Array) -> Array:
        return en1998.combine_modes(influence @ forces, periods)

    moved = q * np.diff(flexibility, axis=0, prepend=0) @ forces
    gravity, shear = unit.shear @ frame.weights, combined(unit.shear)
    uncapped = en1998.combine_modes(moved, periods)
    theta = en1998.drift_sensitivity(gravity, uncapped, shear, frame.heights)
    drift = en1998.combine_modes(moved * [spectrum.drift_share(t, q) for t in periods], periods)
    found = unit.effects(float(periods.max()), combined, drift, theta)
    pushed = found.shear[0] * forces[:, -1] / forces[:, -1].sum()
    return replace(found, pushed_force=en1998.second_order_factor(theta) * (unit.brace @ pushed))
