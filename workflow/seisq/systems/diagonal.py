"""Two bays with single diagonals that oppose each other, so that one is always in tension."""

from __future__ import annotations

from typing import Self

from pydantic import Field, model_validator

from seisq.study.base import DesignBasis, NonNegative, Number, Positive
from seisq.systems.base import Design, System
from seisq.systems.bay.counting import counting_bays
from seisq.systems.bay.frame import Frame
from seisq.systems.x_braced import design_frame
from seisq.systems.x_braced.settings import TensionBay


class OpposedDiagonals(TensionBay):
    bay_width: Number = Field(6.0, ge=2, le=15)
    """Width of each of a frame's three bays, in m. The outer two are braced."""
    slenderness: tuple[NonNegative, Positive] = (0.0, 2.0)
    """Range of the braces' non-dimensional slenderness; not applied up to two storeys (6.7.3)."""

    @property
    def possible_bays(self) -> range:
        return range(4, 4 * int(self.plan[0] / (3 * self.bay_width)) + 1, 4)

    @model_validator(mode="after")
    def _in_pairs(self) -> Self:
        if self.bays % 2:
            raise ValueError("braced_bays must be even: each diagonal has one that opposes it")
        if 3 * self.bay_width > self.plan[0]:
            raise ValueError("a frame's three bays are longer than the plan")
        return self


def design(settings: OpposedDiagonals, basis: DesignBasis, q: float) -> Design:
    return design_frame(settings, Frame(settings, opposed=True), basis, q)


SYSTEM = System(OpposedDiagonals, counting_bays(design))
