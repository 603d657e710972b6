"""EN 1998-1:2004. Accelerations are in g, everything else in SI."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# S, TB, TC and TD for each spectrum type and ground (Tables 3.2 and 3.3).
_SHAPES = {
    (1, "A"): (1.0, 0.15, 0.4, 2.0),
    (1, "B"): (1.2, 0.15, 0.5, 2.0),
    (1, "C"): (1.15, 0.20, 0.6, 2.0),
    (1, "D"): (1.35, 0.20, 0.8, 2.0),
    (1, "E"): (1.4, 0.15, 0.5, 2.0),
    (2, "A"): (1.0, 0.05, 0.25, 1.2),
    (2, "B"): (1.35, 0.05, 0.25, 1.2),
    (2, "C"): (1.5, 0.10, 0.25, 1.2),
    (2, "D"): (1.8, 0.10, 0.30, 1.2),
    (2, "E"): (1.6, 0.05, 0.25, 1.2),
}
MAX_SENSITIVITY = 0.2  # 4.4.2.2(3): the factor 1/(1 - theta) holds up to here
MAX_OVERSTRENGTH_SPREAD = 1.25  # 6.7.3(8)
STRONG_COLUMN_FACTOR = 1.3  # 4.4.2.3(4)
POST_BUCKLING_FACTOR = 0.3  # 6.7.4(2)


@dataclass(frozen=True)
class Spectrum:
    ag: float
    spectrum_type: int
    ground: str
    lower_bound: float = 0.2

    @property
    def surface_pga(self) -> float:
        return self.ag * _SHAPES[self.spectrum_type, self.ground][0]

    def elastic(self, period: float) -> float:
        """Elastic spectrum at 5% damping (Eq. 3.2 to 3.5)."""
        return self._ordinate(period, start=1.0, plateau=2.5)

    def design(self, period: float, q: float) -> float:
        """Design spectrum (Eq. 3.13 to 3.16)."""
        ordinate = self._ordinate(period, start=2 / 3, plateau=2.5 / q)
        corner = self.corner_periods[1]
        return max(ordinate, self.lower_bound * self.ag) if period >= corner else ordinate

    def drift_share(self, period: float, q: float) -> float:
        """Of q times a design displacement, which need not exceed the elastic one (4.3.4(1))."""
        return min(1.0, self.elastic(period) / (q * self.design(period, q)))

    @property
    def corner_periods(self) -> tuple[float, float, float]:
        return _SHAPES[self.spectrum_type, self.ground][1:]

    def mass_correction(self, period: float, storeys: int) -> float:
        """λ of the lateral force method (Eq. 4.5)."""
        return 0.85 if period <= 2 * self.corner_periods[1] and storeys > 2 else 1.0

    @property
    def lateral_force_limit(self) -> float:
        """The longest period for that method (Eq. 4.4)."""
        return min(4 * self.corner_periods[1], 2.0)

    def _ordinate(self, period: float, start: float, plateau: float) -> float:
        _, tb, tc, td = _SHAPES[self.spectrum_type, self.ground]
        if period <= tb:
            return self.surface_pga * (start + period / tb * (plateau - start))
        return self.surface_pga * plateau * min(1.0, tc / period) * min(1.0, td / period)


def damping_correction(damping: float) -> float:
    """Sa at that damping ratio over Sa at 5% (Eq. 3.6)."""
    return max(float(np.sqrt(10 / (5 + 100 * damping))), 0.55)


def modal_forces(flexibility: Array, masses: Array) -> tuple[Array, Array]:
    """The periods, and for each mode a column of floor forces under a unit acceleration."""
    root = np.sqrt(masses)
    eigenvalues, vectors = np.linalg.eigh(root[:, None] * flexibility * root[None, :])
    return 2 * np.pi * np.sqrt(eigenvalues), root[:, None] * vectors * (root @ vectors)


@lru_cache(maxsize=4)
def _correlation(periods: tuple[float, ...], damping: float) -> Array:
    r = np.divide.outer(periods, periods)
    below = (1 - r**2) ** 2 + 4 * damping**2 * r * (1 + r) ** 2
    return np.asarray(8 * damping**2 * (1 + r) * r**1.5 / below)


def combine_modes(responses: Array, periods: Array, damping: float = 0.05) -> Array:
    """Complete quadratic combination of one column for each mode (4.3.3.3.2(3))."""
    correlation = _correlation(tuple(periods), damping)
    return np.asarray(np.sqrt(((responses @ correlation) * responses).sum(axis=1)))


def torsion_factor(method: str, length: float, width: float) -> float:
    """Accidental torsion on a perimeter frame that runs along ``length``.

    ``eccentricity`` shifts the mass of a rigid floor by 5% of the width (4.3.2, 4.3.3.3.3), with
    equal frames on all four sides. ``simplified`` is Eq. 4.12, and ``planar`` its form in
    4.3.3.2.4(2), both at x/Le = 0.5.
    """
    if method == "eccentricity":
        return 1 + 0.1 * width**2 / (width**2 + length**2)
    return {"simplified": 1.3, "planar": 1.6, "none": 1.0}[method]


def drift_sensitivity(gravity: Array, drift: Array, shear: Array, height: Array) -> Array:
    """Interstorey drift sensitivity theta (Eq. 4.28); ``drift`` is the design drift in m."""
    return gravity * drift / (shear * height)


def second_order_factor(theta: Array) -> Array:
    """Amplification of the seismic effects for P-delta (4.4.2.2(2) and (3))."""
    return np.where(theta > 0.1, 1 / (1 - np.minimum(theta, MAX_SENSITIVITY)), 1.0)


def dissipative_class(ductility_class: str, q: float) -> int:
    """Highest cross-section class allowed in dissipative members (Table 6.3)."""
    if ductility_class == "DCH" or q > 4:
        return 1
    return 2 if q > 2 else 3


def capacity_design_factor(material_overstrength: float, overstrength: float) -> float:
    """Factor on the seismic axial force of beams and columns (Eq. 6.12)."""
    return 1.1 * material_overstrength * overstrength
