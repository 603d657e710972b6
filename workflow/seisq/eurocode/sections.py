"""European steel sections: the catalogues, and properties from their dimensions. SI units."""

from __future__ import annotations

import csv
import difflib
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple, Protocol

from seisq.parsing.units import MM
from seisq.storage.bundle import RESOURCES

STEEL_DENSITY = 7850.0
I_FAMILIES = ("IPE", "HEA", "HEB", "HEM")


class _Part(NamedTuple):
    """A piece on one side of an axis: area, and first and second moments about that axis."""

    area: float
    first: float
    second: float


# Distance from the bending axis, and area, of three fibres on one side of it, going outwards.
Fibres = list[tuple[float, float]]


class Hollow(Protocol):
    """A brace's section. It buckles about the axis of ``inertia``, and is ``b`` deep across it."""

    @property
    def name(self) -> str: ...
    @property
    def b(self) -> float: ...
    @property
    def thickness(self) -> float: ...
    @property
    def area(self) -> float: ...
    @property
    def inertia(self) -> float: ...
    @property
    def weak_inertia(self) -> float: ...
    @property
    def gyration(self) -> float: ...
    @property
    def wall_slenderness(self) -> float: ...
    @property
    def fibres(self) -> Fibres: ...


def web_and_flange(area: float, inertia: float, depth: float, web_thickness: float) -> Fibres:
    """Two fibres in a web that reaches ``depth`` from the axis, and a flange that has the rest."""
    web = [(share * depth, web_thickness * depth / 2) for share in (0.25, 0.75)]
    flange_area = area / 2 - web_thickness * depth
    flange_inertia = inertia / 2 - sum(area * distance**2 for distance, area in web)
    return [*web, ((flange_inertia / flange_area) ** 0.5, flange_area)]


def _rectangle(width: float, near: float, far: float) -> _Part:
    return _Part(*(width * (far**power - near**power) / power for power in (1, 2, 3)))


def _fillet(radius: float, corner: float, direction: int) -> _Part:
    """What a quarter circle leaves of a square, reaching from ``corner`` along ``direction``."""
    area = (1 - math.pi / 4) * radius**2
    first = direction * (5 / 6 - math.pi / 4) * radius**3
    second = (1 - 5 * math.pi / 16) * radius**4
    return _Part(area, area * corner + first, area * corner**2 + 2 * corner * first + second)


def _mirrored(*parts: tuple[int, _Part]) -> _Part:
    """The whole section from the counted parts of one half: A, W_pl and I."""
    return _Part(*(2 * sum(count * part[i] for count, part in parts) for i in range(3)))


@dataclass(frozen=True)
class ISection:
    name: str
    h: float
    b: float
    tw: float
    tf: float
    r: float

    @cached_property
    def _strong(self) -> _Part:
        inner = self.h / 2 - self.tf
        return _mirrored(
            (1, _rectangle(self.b, inner, self.h / 2)),
            (1, _rectangle(self.tw, 0, inner)),
            (2, _fillet(self.r, inner, -1)),
        )

    @cached_property
    def weak_inertia(self) -> float:
        return _mirrored(
            (2, _rectangle(self.tf, 0, self.b / 2)),
            (1, _rectangle(self.h - 2 * self.tf, 0, self.tw / 2)),
            (2, _fillet(self.r, self.tw / 2, +1)),
        ).second

    @property
    def area(self) -> float:
        return self._strong.area

    @property
    def plastic_modulus(self) -> float:
        return self._strong.first

    @property
    def inertia(self) -> float:
        return self._strong.second

    @property
    def thickness(self) -> float:
        return self.tf

    @property
    def fibres(self) -> Fibres:
        return web_and_flange(self.area, self.inertia, self.h / 2 - self.tf, self.tw)


@dataclass(frozen=True)
class SquareHollow:
    name: str
    b: float
    thickness: float
    r_outer: float
    r_inner: float

    @cached_property
    def _whole(self) -> _Part:
        outer, inner = self.b / 2, self.b / 2 - self.thickness
        return _mirrored(
            (1, _rectangle(2 * outer, 0, outer)),
            (-2, _fillet(self.r_outer, outer, -1)),
            (-1, _rectangle(2 * inner, 0, inner)),
            (2, _fillet(self.r_inner, inner, -1)),
        )

    @property
    def area(self) -> float:
        return self._whole.area

    @property
    def plastic_modulus(self) -> float:
        return self._whole.first

    @property
    def inertia(self) -> float:
        return self._whole.second

    @property
    def gyration(self) -> float:
        return math.sqrt(self.inertia / self.area)

    @property
    def wall_slenderness(self) -> float:
        """Flat width over thickness, with the flat width taken as b - 3t."""
        return self.b / self.thickness - 3

    @property
    def weak_inertia(self) -> float:
        return self.inertia

    @property
    def fibres(self) -> Fibres:
        depth = self.b / 2 - self.thickness
        return web_and_flange(self.area, self.inertia, depth, 2 * self.thickness)


def catalogue_rows(family: str) -> list[dict[str, str]]:
    with (RESOURCES / "sections" / f"{family.lower()}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@cache
def i_sections(families: tuple[str, ...] = I_FAMILIES) -> tuple[ISection, ...]:
    """The rolled sections of the given families, lightest first."""
    found = [
        ISection(
            row["section"].replace(" ", ""),
            *(float(row[f"{key}_mm"]) * MM for key in ("h", "b", "tw", "tf", "r")),
        )
        for family in families
        for row in catalogue_rows(family)
    ]
    return tuple(sorted(found, key=lambda section: section.area))


@cache
def square_hollows() -> tuple[SquareHollow, ...]:
    """Hot-finished square hollow sections, lightest first."""
    found = [
        SquareHollow(
            row["name"], *(float(row[f"{key}_mm"]) * MM for key in ("b", "t", "r_outer", "r_inner"))
        )
        for row in catalogue_rows("SHS")
    ]
    return tuple(sorted(found, key=lambda section: (round(section.area, 9), section.b)))


def i_section(name: str) -> ISection:
    return i_sections()[position(name, i_sections())]


def square_hollow(name: str) -> SquareHollow:
    return square_hollows()[position(name, square_hollows())]


def position(name: str, catalogue: Sequence[ISection | Hollow]) -> int:
    names = [section.name.upper() for section in catalogue]
    wanted = name.replace(" ", "").replace("\N{MULTIPLICATION SIGN}", "x").upper()
    if wanted in names:
        return names.index(wanted)
    nearest = difflib.get_close_matches(wanted, names, n=3, cutoff=0)
    choices = ", ".join(catalogue[names.index(match)].name for match in nearest)
    raise ValueError(f"'{name}' is not in the catalogue for this member; the nearest are {choices}")
