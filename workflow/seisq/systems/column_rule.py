"""When the members that should stay elastic are damaged, and when a column fails."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from seisq.eurocode import built_up, en1993
from seisq.eurocode.en1993 import YOUNGS_MODULUS
from seisq.eurocode.sections import ISection
from seisq.solver.columns import Column
from seisq.solver.model import Brittle, PlasticRotation
from seisq.systems.building import buckling

# A column that must stay elastic gets this much, which the knee of the steel's curve takes.
_NO_ROTATION = 0.001
_FIXED_AT_ONE_END = 0.7
# An element, its response, and the place in that.
Reading = tuple[int, str, int]


def rotation_capacities(
    section: built_up.Column, length: float, fy: float, gravity: float
) -> tuple[float, float]:
    """ASCE 41-17 Table 9-7.1: the plastic rotations a, where strength falls, and b, where it fails.

    They lie between those of compact and of slender walls, by the flange or the web that is worse.
    """
    part, root = built_up.as_built_up(section).part, math.sqrt(YOUNGS_MODULUS / fy)
    if (load := gravity / (section.area * fy)) > 0.6:
        return _NO_ROTATION, _NO_ROTATION
    web, flange = (part.h - 2 * part.tf - 2 * part.r) / part.tw, part.b / (2 * part.tf)
    member, spare = length / math.sqrt(section.weak_inertia / section.area), 1 - load
    compact = (
        0.8 * spare**2.2 / (0.1 * member + 0.8 * web) - 0.0035,
        7.4 * spare**2.3 / (0.5 * member + 2.9 * web) - 0.006,
    )
    slender = (
        1.2 * spare**1.2 / (1.4 * member + 0.1 * web + 0.9 * flange) - 0.0023,
        2.5 * spare**1.8 / (0.1 * member + 0.2 * web + 2.7 * flange) - 0.0097,
    )
    webs = [2.45 * (1 - 0.71 * load), 3.76 * (1 - 1.83 * load)]
    if load >= 0.2:
        webs = [0.77 * (2.93 - load), 1.12 * (2.33 - load)]
    a, b = (
        max(
            min(np.interp(flange / root, [0.30, 0.38], ends), np.interp(web / root, webs, ends)),
            _NO_ROTATION,
        )
        for ends in zip(compact, slender, strict=True)
    )
    return float(a), float(b)


def plastic_ends(element: int, places: Sequence[int] = (1, 2)) -> list[Reading]:
    return [(element, "plasticDeformation", place) for place in places]


@dataclass(frozen=True)
class Member:
    """A column in a storey, counted from 0. Its ``element`` may stand for a ``count`` of them."""

    name: str
    storey: int
    element: int
    section: built_up.Column
    length: float
    fy: float
    gravity: float
    count: int = 1

    def resistance(self, length: float, *, weak_axis: bool) -> int:
        one = en1993.buckling_resistance(self.section, length, self.fy, weak_axis=weak_axis)
        return round(self.count * one)

    def stability(self, weak_length: float) -> Column:
        """In its plane it counts as pinned at the floors, since the analysis has the sway."""
        section, fy, whole = self.section, self.fy, built_up.as_built_up(self.section)
        moduli = [sum(abs(point[axis]) * point[2] for point in whole.points) for axis in (0, 1)]
        flanges = 2 * (whole.count * whole.part.b * whole.part.tf + math.prod(whole.plate))
        axes = (self.length, section.inertia), (weak_length, section.weak_inertia)
        return Column(
            self.name,
            self.storey + 1,
            self.element,
            round(self.count * section.area * fy),
            round(min(1 - flanges / section.area, 0.5), 6),
            [
                self.resistance(self.length, weak_axis=False),
                self.resistance(weak_length, weak_axis=True),
            ],
            [round(en1993.slenderness(own, section.area, inertia, fy), 6) for own, inertia in axes],
            [round(self.count * modulus * fy) for modulus in moduli],
        )


@dataclass
class ColumnRule:
    """Gathers what a model watches for it."""

    rule: Literal["full", "in_plane", "axial"]
    columns: list[Column] = field(default_factory=list)
    rotations: list[PlasticRotation] = field(default_factory=list)

    @property
    def watched(self) -> dict[str, Any]:
        return (
            {} if self.rule == "axial" else {"columns": self.columns, "rotations": self.rotations}
        )

    def add_column(
        self,
        member: Member,
        ends: Sequence[Reading],
        *,
        on_fixed_base: bool,
        may_yield: Sequence[bool] = (False, False),
    ) -> Brittle:
        """Returns the gauge of its axial force. ``ends`` are foot and head, about each axis.

        Damage begins at half of a, which is that table's limit for immediate occupancy.
        """
        fixed = on_fixed_base and member.storey == 0
        share = {"full": _FIXED_AT_ONE_END if fixed else 1.0, "in_plane": 0.0, "axial": 1.0}
        self.columns.append(column := member.stability(share[self.rule] * member.length))
        a, b = rotation_capacities(member.section, member.length, member.fy, member.gravity)
        for place, end in enumerate(ends):
            damage = None if may_yield[place % 2] else round(max(a / 2, _NO_ROTATION), 8)
            name = f"{member.name}, {'head' if place % 2 else 'foot'}"
            self.rotations.append(PlasticRotation(name, column.storey, *end, damage, round(b, 8)))
        least = min(column.resistances)
        return buckling(member.name, member.storey, member.element, least, "column")

    def add_beam(
        self, storey: int, end: Reading, section: ISection, half_span: float, fy: float
    ) -> None:
        """Under an apex. EN 1998-3 Table B.1 limits damage to one yield rotation, or a quarter."""
        yielding = section.plastic_modulus * fy * half_span / (3 * YOUNGS_MODULUS * section.inertia)
        share = 1.0 if en1993.section_class(section, fy, 0.0) == 1 else 0.25
        self.rotations.append(
            PlasticRotation("beam, apex", storey + 1, *end, round(share * yielding, 8), None)
        )
