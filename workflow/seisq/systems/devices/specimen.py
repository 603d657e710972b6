"""One cyclic test: its envelope, backbone and limits (Vamvatsikos et al. 2017, section 2.6)."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from seisq.parsing.delimited import Table, find_table
from seisq.parsing.errors import InputError
from seisq.parsing.headings import words
from seisq.parsing.text import read_text
from seisq.parsing.units import IN_METRES, IN_NEWTONS

Array = NDArray[np.float64]

_DEFORMATION = re.compile(r"(axial_)?(deformation|displacement|disp|elongation|stroke)(_[a-z]+)?")
_FORCE = re.compile(r"(axial_)?(force|load)(_[a-z]+)?")
# Shares of the largest deformation: a smaller reversal is noise, a smaller gain a repeated cycle.
_NOISE = 0.01
_REPEAT = 0.01


@dataclass(frozen=True)
class Envelope:
    """One direction, as magnitudes, from the origin outwards."""

    deformation: Array
    force: Array

    def at_loss(self, loss: float) -> float:
        """Where that share of the peak force is lost, or the largest deformation tested."""
        peak = int(np.argmax(self.force))
        target = (1 - loss) * self.force[peak]
        for before, after in pairwise(range(peak, len(self.force))):
            if self.force[after] <= target:
                span = [after, before]
                return float(np.interp(target, self.force[span], self.deformation[span]))
        return float(self.deformation[-1])

    @property
    def near_collapse(self) -> float:
        return self.at_loss(0.8)

    @property
    def significant_damage(self) -> float:
        return min(self.at_loss(0.2), 0.75 * self.near_collapse)

    @property
    def backbone(self) -> Array:
        """Deformation and force at yield, at the peak and at near collapse.

        The stiffness is the secant at 40% of the peak, and yield keeps the energy up to the peak.
        """
        top = int(np.argmax(self.force >= 0.999 * self.force.max()))
        reach, peak = self.deformation[top], self.force[top]
        rising = np.maximum.accumulate(self.force[: top + 1])
        stiffness = 0.4 * peak / np.interp(0.4 * peak, rising, self.deformation[: top + 1])
        energy = np.trapezoid(self.force[: top + 1], self.deformation[: top + 1])
        room = reach - peak / stiffness
        yielding = min((2 * energy - peak * reach) / room, peak) if room > 0.02 * reach else peak
        yielding = max(yielding, 0.4 * peak)
        # The material needs three distinct points, also where the test ends at its peak.
        reach = max(reach, 1.02 * yielding / stiffness)
        end = max(self.near_collapse, 1.02 * reach)
        remaining = max(np.interp(end, self.deformation, self.force), 0.2 * peak)
        return np.array([[yielding / stiffness, yielding], [reach, peak], [end, remaining]])


@dataclass(frozen=True)
class Specimen:
    """In m and N."""

    name: str
    deformation: Array
    force: Array

    @cached_property
    def turns(self) -> list[int]:
        """The first sample, those at which the loading reverses, and the last."""
        noise, history = _NOISE * np.abs(self.deformation).max(), self.deformation.tolist()
        turns, extreme, direction = [0], 0, 0.0
        for index, value in enumerate(history):
            if direction * (value - history[extreme]) > 0:
                extreme = index
            elif abs(value - history[extreme]) > noise:
                turns += [extreme] if direction else []
                direction, extreme = np.sign(value - history[extreme]), index
        return sorted({*turns, extreme, len(history) - 1})

    def envelope(self, sign: int) -> Envelope:
        """Through the first excursion to each new amplitude: its strongest point, and its end."""
        deformation, force = sign * self.deformation, sign * self.force
        reached, points = 0.0, []
        for start, end in pairwise(self.turns):
            if deformation[end] <= reached + _REPEAT * deformation.max():
                continue
            new = start + np.flatnonzero(deformation[start : end + 1] > reached)
            strongest = int(new[np.argmax(force[new])])
            # Reloading lags behind the envelope, but the virgin curve and a loss are part of it.
            points += [index for index in new if reached == 0 or index >= strongest]
            reached = deformation[end]
        kept = np.array(points, dtype=int)
        along = np.append(0.0, deformation[kept])
        outward = np.append(True, along[1:] > np.maximum.accumulate(along)[:-1])
        return Envelope(along[outward], np.append(0.0, force[kept])[outward])

    @cached_property
    def envelopes(self) -> tuple[Envelope, Envelope]:
        return self.envelope(1), self.envelope(-1)

    @property
    def significant_damage(self) -> float:
        return min(envelope.significant_damage for envelope in self.envelopes)

    @property
    def near_collapse(self) -> float:
        return min(envelope.near_collapse for envelope in self.envelopes)


def _column(
    table: Table, word: re.Pattern[str], units: dict[str, float], given: str | None
) -> Array:
    index = table.column([words(cell) for cell in table.header if word.fullmatch(words(cell))]) or 0
    last = re.split(r"[(\[_]", table.header[index].lower())[-1]
    last = re.sub(r"^(force|load|deformation|displacement) |[\s)\]]|s[)\]]?$", "", last)
    stated = next((unit for unit in units if unit.lower() == last), None)
    unit = stated or given
    if unit is None or given not in (None, unit):
        raise InputError(
            f"{table.path}: '{table.header[index]}' needs one unit of {', '.join(units)}. Put it "
            "in the heading, in brackets, or give it as force_unit or deformation_unit."
        )
    return np.multiply(table.numbers(index), units[unit], dtype=np.float64)


def read_specimen(path: Path, force_unit: str | None, deformation_unit: str | None) -> Specimen:
    def is_header(cells: list[str]) -> bool:
        return all(any(word.fullmatch(words(c)) for c in cells) for word in (_DEFORMATION, _FORCE))

    table = find_table(path, read_text(path), is_header)
    if table is None:
        raise InputError(f"{path}: a test needs the columns 'deformation (mm)' and 'force (kN)'.")
    specimen = Specimen(
        path.stem,
        _column(table, _DEFORMATION, IN_METRES, deformation_unit),
        _column(table, _FORCE, IN_NEWTONS, force_unit),
    )
    if (largest := np.abs(specimen.deformation).max()) > 2:
        raise InputError(
            f"{path}: a deformation of {largest:.3g} m is implausible. Check the unit."
        )
    if specimen.deformation @ specimen.force <= 0:
        raise InputError(f"{path}: force and deformation have opposite signs. Reverse one.")
    if len(specimen.turns) < 5 or min(e.force.max() for e in specimen.envelopes) <= 0:
        raise InputError(f"{path}: the test must have cycles in both directions.")
    return specimen
