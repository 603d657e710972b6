"""The q that a design really stands for."""

from __future__ import annotations

from collections.abc import Callable
from seisq.eurocode.en1998 import Spectrum


BY_Q = "strength"
_RANGE = (0.05, 40.0)


def effective_q(utilisation: Callable[[float], float]) -> float | None:
    """The lowest q at which no dissipative member is over its resistance.

    ``utilisation`` gives the highest of them under the forces for a q. None if no q is enough, as
    when the spectrum's lower bound exceeds given sections.
    """
    low = _RANGE[0]
    # P-delta grows with q, so the utilisation may rise again far up.
    while utilisation(high := 1.5 * low) > 1:
        if (low := high) > _RANGE[1]:
            return None
    while high > 1.0005 * low:
        middle = (low * high) ** 0.5
        low, high = (middle, high) if utilisation(middle) > 1 else (low, middle)
    return round(high, 2)


def by_strength(spectrum: Spectrum, period: float, q: float) -> str:
    """What sizes a design whose members are just strong enough."""
    at_floor = spectrum.design(period, q) == spectrum.design(period, 1.01 * q)
    return "the lower bound of the design spectrum" if at_floor else BY_Q
