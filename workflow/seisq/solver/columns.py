"""The stability of a column under axial force and bending: EN 1993-1-1 6.3.3, with Annex B."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass


def uniform_moment(start: float, end: float) -> tuple[float, float]:
    """The larger end moment, and Cm of Table B.3. Moments of one sign bend it into an S."""
    larger, smaller = (start, end) if abs(start) > abs(end) else (end, start)
    return abs(larger), max(0.6 - 0.4 * smaller / larger, 0.4) if larger else 0.4


@dataclass(frozen=True)
class Column:
    """Each pair is for the strong axis and the weak one. Storeys count from 1.

    ``web_share`` is the a of Eq. 6.36.
    """

    name: str
    storey: int
    element: int
    squash: float
    web_share: float
    resistances: Sequence[float]
    slendernesses: Sequence[float]
    plastic_moments: Sequence[float]
    mode: str = "column_stability"

    def ratio(self, forces: Sequence[float]) -> float:
        """The larger of Eq. 6.61 and 6.62, for an element's basic forces in 2D or 3D.

        What hardening adds to the moments of Eq. 6.36 and 6.38 is left out: it is no instability.
        """
        if (compression := -forces[0]) <= 0:
            return 0.0
        n, a = compression / self.squash, self.web_share
        n_y, n_z = compression / self.resistances[0], compression / self.resistances[1]
        moment, c_m = uniform_moment(forces[1], forces[2])
        strong = min(moment / self.plastic_moments[0], max(1 - n, 0.0) / (1 - a / 2), 1.0)
        strong *= c_m * (1 + min(self.slendernesses[0] - 0.2, 0.8) * n_y)
        weak = 0.0
        if len(forces) > 3:
            moment, c_m = uniform_moment(forces[3], forces[4])
            left = max(1 - (max(n - a, 0.0) / (1 - a)) ** 2, 0.0)
            weak = min(moment / self.plastic_moments[1], left)
            weak *= c_m * (1 + min(2 * self.slendernesses[1] - 0.6, 1.4) * n_z)
        return max(n_y + strong + 0.6 * weak, n_z + 0.6 * strong + weak)
