"""Geometry and loads of one braced bay. Storeys are indexed from 0 at the ground."""

from __future__ import annotations

import numpy as np

from seisq.systems.base import Line
from seisq.systems.bay.settings import Bay
from seisq.systems.building import Storeys


class Frame(Storeys):
    """The diagonals of a ``crossed`` storey span the bay. The others end at an apex.

    ``opposed`` diagonals lie in the outer two of three bays, and so never meet.
    """

    def __init__(
        self,
        settings: Bay,
        *,
        two_storey: bool = False,
        chevron: bool = False,
        opposed: bool = False,
    ) -> None:
        super().__init__(settings, settings.bays // (1 + opposed))
        self.opposed = opposed
        self.settings = settings
        self.bay = settings.bay_width
        self.column_lines = [line * self.bay for line in range(4 if opposed else 2)]
        self.crossed = np.full(self.storeys, not (two_storey or chevron))
        # Half an X would be an inverted V, which EN 1998-1 treats as another system.
        self.crossed[-1] |= self.storeys % 2 == 1 and not chevron
        self.chevron = chevron

        run = np.where(self.crossed, self.bay, self.bay / 2)
        self.diagonals = np.hypot(run, self.heights)
        self.cos, self.sin = run / self.diagonals, self.heights / self.diagonals

        # A column carries half of the braced bay and half of its neighbour.
        self.column_area = self.bay * settings.tributary_width

    def has_apex(self, storey: int) -> bool:
        """Whether this storey's diagonals meet at the middle of the beam above it."""
        return self.chevron or (not self.crossed[storey] and storey % 2 == 0)

    def crossing_level(self, storey: int) -> float:
        """Height at which the two diagonals of a storey meet."""
        if self.crossed[storey]:
            return float(self.levels[storey] + self.heights[storey] / 2)
        return float(self.levels[storey + self.has_apex(storey)])

    def lines(self, member: str, storey: int) -> list[Line]:
        bottom, top, bay = float(self.levels[storey]), float(self.levels[storey + 1]), self.bay
        if member == "beam":
            return [(x, top, x + bay, top) for x in self.column_lines[:-1]]
        if member == "column":
            return [(x, bottom, x, top) for x in self.column_lines]
        if self.opposed:
            return [(0.0, bottom, bay, top), (3 * bay, bottom, 2 * bay, top)]
        if self.crossed[storey]:
            return [(x, bottom, bay - x, top) for x in (0.0, bay)]
        if self.has_apex(storey):
            return [(x, bottom, bay / 2, top) for x in (0.0, bay)]
        return [(bay / 2, bottom, x, top) for x in (0.0, bay)]
