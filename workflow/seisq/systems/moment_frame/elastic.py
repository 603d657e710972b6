"""Gravity and modal response-spectrum analysis of the frame, on centre lines and fixed bases.

Floors are rigid diaphragms. Arrays of effects are indexed by storey, then by column line or bay.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.linalg import solveh_banded

from seisq.eurocode import en1998
from seisq.eurocode.en1993 import YOUNGS_MODULUS
from seisq.eurocode.en1998 import Array, Spectrum
from seisq.eurocode.sections import ISection
from seisq.parsing.units import GRAVITY
from seisq.systems.base import Line
from seisq.systems.building import Storeys
from seisq.systems.moment_frame.settings import MomentFrame


@dataclass(frozen=True)
class Forces:
    """Beam and column moments have a last index for the two ends. Compression is positive."""

    beam_moments: Array
    column_moments: Array
    column_axial: Array


@dataclass(frozen=True)
class Effects:
    """The seismic ones include torsion and P-delta. ``drift`` is the design drift, in m."""

    period: float
    shear: Array
    drift: Array
    sensitivity: Array
    seismic: Forces
    gravity: Forces
    persistent: Forces


class Frame(Storeys):
    """Each floor has one sway, and each of its joints a lift and a rotation."""

    def __init__(self, settings: MomentFrame) -> None:
        super().__init__(settings, settings.frames)
        self.settings, self.bays, self.bay = settings, settings.bays, settings.bay_width
        width = 1 + 2 * (self.bays + 1)
        self._band = min(2 * width, self.storeys * width)
        # The displacements at each level, the ground included, as rows over the unknowns.
        unknowns = np.eye((self.storeys + 1) * width)[:, width:].reshape(
            self.storeys + 1, width, -1
        )
        sway, lift, turn = unknowns[:, :1], unknowns[:, 1::2], unknowns[:, 2::2]
        self._sway = sway[1:, 0]

        lean = -np.diff(sway, axis=0) / self.heights[:, None, None]
        slope = np.diff(lift[1:], axis=1) / self.bay
        # Rotations of the ends against the chord, and shortening.
        self._columns = np.stack([turn[:-1] - lean, turn[1:] - lean], axis=2)
        self._beams = np.stack([turn[1:, :-1] - slope, turn[1:, 1:] - slope], axis=2)
        self._shortening = -np.diff(lift, axis=0)
        # Nodal loads and fixed-end moments of a unit load along each floor's beams.
        self._fixed_end = self.bay**2 / 12 * np.array([1.0, -1.0])
        self._floor_loads = -(lift[1:, :-1] + lift[1:, 1:]).sum(axis=1) * self.bay / 2
        self._floor_loads -= (turn[1:, :-1] - turn[1:, 1:]).sum(axis=1) * self._fixed_end[0]

    def lines(self, member: str, storey: int) -> list[Line]:
        bottom, top = float(self.levels[storey]), float(self.levels[storey + 1])
        axes = [line * self.bay for line in range(self.bays + 1)]
        if member == "beam":
            return [(left, top, right, top) for left, right in pairwise(axes)]
        return [(x, bottom, x, top) for x in axes]

    def length(self, member: str, storey: int) -> float:
        """Of all such members of the storey."""
        return sum(math.dist(line[:2], line[2:]) for line in self.lines(member, storey))

    def analyse(
        self, columns: Sequence[ISection], beams: Sequence[ISection], spectrum: Spectrum, q: float
    ) -> Effects:
        def bending(rotations: Array, members: Sequence[ISection], lengths: Array | float) -> Array:
            rigidity = YOUNGS_MODULUS * np.array([member.inertia for member in members]) / lengths
            ends = 4 * rotations + 2 * rotations[:, :, ::-1]
            return np.asarray(rigidity[:, None, None, None] * ends)

        axial = YOUNGS_MODULUS * np.array([column.area for column in columns]) / self.heights
        parts = (
            (self._beams, bending(self._beams, beams, self.bay)),
            (self._columns, bending(self._columns, columns, self.heights)),
            (self._shortening, axial[:, None, None] * self._shortening),
        )
        count = self._sway.shape[1]
        stiffness = sum(d.reshape(-1, count).T @ f.reshape(-1, count) for d, f in parts)
        bands = [np.append(np.diagonal(stiffness, -k), np.zeros(k)) for k in range(self._band)]
        loads = np.vstack([self._sway, self._floor_loads]).T
        lateral, vertical = np.hsplit(solveh_banded(bands, loads, lower=True), 2)

        def under(pressure: Array) -> Forces:
            line_loads = pressure * self.settings.tributary_width
            beam, column, compression = (force @ (vertical @ line_loads) for _, force in parts)
            return Forces(beam + line_loads[:, None, None] * self._fixed_end, column, compression)

        flexibility = self._sway @ lateral
        periods, unit_forces = en1998.modal_forces(flexibility, self.weights / GRAVITY)
        unit_forces *= GRAVITY * en1998.torsion_factor(self.settings.torsion, *self.settings.plan)
        design = np.array([spectrum.design(period, q) for period in periods])
        # Displacements need not exceed those from the elastic spectrum (4.3.4(1)).
        moving = np.minimum(q * design, [spectrum.elastic(period) for period in periods])

        def combined(influence: Array, accelerations: Array = design) -> Array:
            modal = influence.reshape(-1, self.storeys) @ (unit_forces * accelerations)
            return en1998.combine_modes(modal, periods).reshape(influence.shape[:-1])

        above = np.triu(np.ones((self.storeys, self.storeys)))
        shear, drift = combined(above), combined(np.diff(flexibility, axis=0, prepend=0), moving)
        theta = en1998.drift_sensitivity(above @ self.weights, drift, shear, self.heights)
        factor = en1998.second_order_factor(theta)
        seismic = [(combined(force @ lateral).T * factor).T for _, force in parts]
        return Effects(
            period=float(periods.max()),
            shear=factor * shear,
            drift=factor * drift,
            sensitivity=theta,
            seismic=Forces(*seismic),
            gravity=under(self.seismic_pressure),
            persistent=under(self.persistent_pressure),
        )
