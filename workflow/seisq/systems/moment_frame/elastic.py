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
from scipy.sparse import csr_array

from seisq.eurocode import en1998
from seisq.eurocode.en1993 import YOUNGS_MODULUS
from seisq.eurocode.en1998 import Array, Spectrum
from seisq.eurocode.sections import ISection
from seisq.parsing.units import GRAVITY
from seisq.systems.base import Line
from seisq.systems.building import Storeys
from seisq.systems.moment_frame.settings import MomentFrame

# EN 1993-1-1 5.2.2(5)B: down to here, the factor 1/(1 - 1/αcr) stands for a second-order analysis.
LEAST_CRITICAL_FACTOR = 3.0


@dataclass(frozen=True)
class Forces:
    """Beam and column moments have a last index for the two ends. Compression is positive."""

    beam_moments: Array
    column_moments: Array
    column_axial: Array


@dataclass(frozen=True)
class Effects:
    """The seismic ones include torsion and P-delta. ``drift`` is for damage limitation, in m.

    ``imperfection`` is what the frame's lean adds to the ``persistent`` forces, of either sign.
    """

    period: float
    shear: Array
    drift: Array
    sensitivity: Array
    critical_factor: Array
    seismic: Forces
    gravity: Forces
    persistent: Forces
    imperfection: Forces


def sway_imperfection(height: float, columns: int) -> float:
    """The lean of a frame with that many columns in a row (EN 1993-1-1 Eq. 5.5)."""
    return min(max(2 / math.sqrt(height), 2 / 3), 1) * math.sqrt(0.5 * (1 + 1 / columns)) / 200


def _bands(matrix: Array, count: int) -> Array:
    """The diagonals from the main one down, as LAPACK stores them."""
    columns = np.arange(len(matrix))
    padded = np.vstack([matrix, np.zeros((count, len(matrix)))])
    return np.asarray(padded[np.arange(count)[:, None] + columns, columns])


class Frame(Storeys):
    """Each floor has one sway, and each of its joints a lift and a rotation.

    The sizer analyses it hundreds of times, so all that no section changes is worked out here.
    """

    def __init__(self, settings: MomentFrame) -> None:
        super().__init__(settings, settings.frames)
        self.settings, self.bays, self.bay = settings, settings.bays, settings.bay_width
        self.above = np.triu(np.ones((self.storeys, self.storeys)))
        self.persistent_weights = self.weights * self.persistent_pressure / self.seismic_pressure
        width = 1 + 2 * (self.bays + 1)
        count = self.storeys * width
        # The displacements at each level, the ground included, as rows over the unknowns.
        unknowns = np.eye(count + width)[:, width:].reshape(self.storeys + 1, width, -1)
        sway, lift, turn = unknowns[:, :1], unknowns[:, 1::2], unknowns[:, 2::2]

        lean = -np.diff(sway, axis=0) / self.heights[:, None, None]
        slope = np.diff(lift[1:], axis=1) / self.bay
        # Rotations of the ends against the chord, and shortening.
        beams = np.stack([turn[1:, :-1] - slope, turn[1:, 1:] - slope], axis=2)
        columns = np.stack([turn[:-1] - lean, turn[1:] - lean], axis=2)
        strains = (beams, columns, -np.diff(lift, axis=0))
        # Their forces, for a rigidity EI/L or EA/L of 1.
        forces = (*(4 * own + 2 * own[:, :, ::-1] for own in strains[:2]), strains[2])
        self._forces = csr_array(
            np.hstack([f.reshape(self.storeys, -1, count) for f in forces]).reshape(-1, count)
        )
        self._counts = [force[0].size // count for force in forces]
        stiffnesses = [
            _bands(d.reshape(-1, count).T @ f.reshape(-1, count), min(2 * width, count)).ravel()
            for strain, force in zip(strains, forces, strict=True)
            for d, f in zip(strain, force, strict=True)
        ]
        self._stiffnesses = csr_array(np.array(stiffnesses)).T

        # Nodal loads and fixed-end moments of a unit load along each floor's beams.
        fixed_end = self.bay**2 / 12 * np.array([1.0, -1.0])
        floor_loads = -(lift[1:, :-1] + lift[1:, 1:]).sum(axis=1) * self.bay / 2
        floor_loads -= (turn[1:, :-1] - turn[1:, 1:]).sum(axis=1) * fixed_end[0]
        pressures = np.array([self.seismic_pressure, self.persistent_pressure])
        line_loads = pressures * settings.tributary_width
        self._loads = np.vstack([sway[1:, 0], line_loads @ floor_loads]).T
        self._fixed_ends = line_loads.T[:, None, :] * np.tile(fixed_end, self.bays)[:, None]
        self._width = width

    def lines(self, member: str, storey: int) -> list[Line]:
        bottom, top = float(self.levels[storey]), float(self.levels[storey + 1])
        axes = [line * self.bay for line in range(self.bays + 1)]
        if member == "beam":
            return [(left, top, right, top) for left, right in pairwise(axes)]
        return [(x, bottom, x, top) for x in axes]

    def length(self, member: str, storey: int) -> float:
        """Of all such members of the storey."""
        return sum(math.dist(line[:2], line[2:]) for line in self.lines(member, storey))

    def split(self, forces: Array) -> Forces:
        """From a row for each storey."""
        beams, columns = self._counts[0], self._counts[0] + self._counts[1]
        ends = (self.storeys, -1, 2)
        return Forces(
            forces[:, :beams].reshape(ends),
            forces[:, beams:columns].reshape(ends),
            forces[:, columns:],
        )

    def response(self, columns: Sequence[ISection], beams: Sequence[ISection]) -> Response:
        rigidities = YOUNGS_MODULUS * np.array(
            [
                [beam.inertia / self.bay for beam in beams],
                [column.inertia for column in columns] / self.heights,
                [column.area for column in columns] / self.heights,
            ]
        )
        bands = (self._stiffnesses @ rigidities.ravel()).reshape(-1, len(self._loads))
        moved = solveh_banded(bands, self._loads, lower=True, check_finite=False)
        forces = (self._forces @ moved).reshape(self.storeys, -1, self.storeys + 2)
        forces *= np.repeat(rigidities.T, self._counts, axis=1)[:, :, None]
        forces[:, : self._counts[0], -2:] += self._fixed_ends
        return Response(self, moved[:: self._width, :-2], forces)

    def analyse(
        self, columns: Sequence[ISection], beams: Sequence[ISection], spectrum: Spectrum, q: float
    ) -> Effects:
        return self.response(columns, beams).effects(spectrum, q)


class Response:
    """What follows from the sections alone.

    The last index of ``forces`` is for a unit force at each floor, and then the two gravity loads.
    """

    def __init__(self, frame: Frame, flexibility: Array, forces: Array) -> None:
        self.frame, lateral = frame, forces[:, :, :-2]
        self.gravity, self.persistent = (frame.split(forces[:, :, case]) for case in (-2, -1))
        drifts = flexibility.copy()
        drifts[1:] -= flexibility[:-1]

        # EN 1993-1-1 Eq. 5.2. With lateral forces equal to the weights, H/V is 1.
        self.critical_factor = frame.heights / np.abs(drifts @ frame.persistent_weights)
        amplified = 1 / (1 - 1 / max(self.critical_factor.min(), LEAST_CRITICAL_FACTOR))
        lean = amplified * sway_imperfection(frame.levels[-1], frame.bays + 1)
        self.imperfection = frame.split(lean * np.abs(lateral @ frame.persistent_weights))

        self.periods, unit = en1998.modal_forces(flexibility, frame.weights / GRAVITY)
        unit *= GRAVITY * en1998.torsion_factor(frame.settings.torsion, *frame.settings.plan)
        self._shears, self._drifts = frame.above @ unit, drifts @ unit
        self._forces = lateral.reshape(-1, frame.storeys) @ unit

    def effects(self, spectrum: Spectrum, q: float) -> Effects:
        frame, storeys, periods = self.frame, self.frame.storeys, self.periods.tolist()
        design = np.array([spectrum.design(period, q) for period in periods])
        capped = self._drifts * [spectrum.drift_share(period, q) for period in periods]
        modal = np.vstack([self._shears, q * self._drifts, q * capped, self._forces]) * design
        combined = en1998.combine_modes(modal, self.periods)
        shear, drift, limited = combined[: 3 * storeys].reshape(3, -1)
        # θ is a ratio of drift to shear, so both come from the design spectrum, without the cap.
        theta = en1998.drift_sensitivity(frame.above @ frame.weights, drift, shear, frame.heights)
        factor = en1998.second_order_factor(theta)
        return Effects(
            period=max(periods),
            shear=factor * shear,
            drift=factor * limited,
            sensitivity=theta,
            critical_factor=self.critical_factor,
            seismic=frame.split(factor[:, None] * combined[3 * storeys :].reshape(storeys, -1)),
            gravity=self.gravity,
            persistent=self.persistent,
            imperfection=self.imperfection,
        )
