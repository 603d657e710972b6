"""A table of brace tests, with their histories in the folder beside it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

from seisq.eurocode.braces import WeakAxis
from seisq.eurocode.en1993 import YOUNGS_MODULUS
from seisq.eurocode.sections import Hollow, ISection, SquareHollow
from seisq.eurocode.tubes import CircularHollow
from seisq.parsing.delimited import Table, find_table
from seisq.parsing.errors import InputError
from seisq.parsing.headings import words
from seisq.parsing.text import read_text
from seisq.parsing.units import MM, MPA
from seisq.systems.devices.specimen import read_specimen
from seisq.systems.replay.history import History

_REQUIRED = ("id", "shape", "depth_mm", "t_mm", "length_mm", "ends", "fy_MPa")
_OPTIONAL = ("width_mm", "t_web_mm", "area_mm2", "kL_r", "gusset_t_mm", "tore", "tear_row")
_SHAPES = {
    "shs": "SHS",
    "rhs": "SHS",
    "hss": "SHS",
    "chs": "CHS",
    "pipe": "CHS",
    "w": "W",
    "h": "W",
}
# The buckling length over the length between the ends.
END_FACTORS = {"pinned": 1.0, "gusset": 0.9, "fixed": 0.5}
_FLAGS = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}


@dataclass(frozen=True)
class BraceTest:
    """``length`` lies between its pins, fold lines or fixings.

    ``tear`` is the sample of its history that starts the excursion in which it tore.
    """

    shape: str
    section: Hollow
    length: float
    ends: str
    gusset_thickness: float | None
    fy: float
    history: History
    tear: int | None


class _Row:
    def __init__(self, table: Table, line: int) -> None:
        self.table, self.line = table, line

    def fault(self, text: str) -> InputError:
        return InputError(f"{self.table.path}, line {self.line}: {text}")

    def text(self, heading: str) -> str:
        column = self.table.column([words(heading)])
        return "" if column is None else self.table.rows[self.line][column]

    def given(self, heading: str) -> float | None:
        return self.number(heading) if self.text(heading) else None

    def number(self, heading: str) -> float:
        if (column := self.table.column([words(heading)])) is None:
            raise self.fault(f"this shape needs the column '{heading}'.")
        if (value := self.table.number(self.line, column)) <= 0:
            raise self.fault(f"'{heading}' must be above zero.")
        return value

    def choice(self, heading: str, choices: list[str]) -> str:
        if (word := self.text(heading).lower()) not in choices:
            raise self.fault(f"'{heading}' is '{word[:30]}'. Choose from: {', '.join(choices)}.")
        return word


def _square(width: float, wall: float) -> SquareHollow:
    return SquareHollow("", width, wall, 2 * wall, wall)


def _section(row: _Row, shape: str) -> Hollow:
    """Walls are often thinner than their name, so a given area sets them."""
    depth, wall = row.number("depth_mm") * MM, row.number("t_mm") * MM
    if not 4 < depth / wall < 200:
        raise row.fault("the depth must be 4 to 200 times the wall. Both are in mm.")
    if shape == "W":
        flanges = row.number("width_mm") * MM, row.number("t_web_mm") * MM
        return WeakAxis(ISection("", depth, *flanges, wall, wall / 2))
    if not math.isclose((row.given("width_mm") or depth / MM) * MM, depth, rel_tol=0.02):
        raise row.fault("the model has square and round tubes, and no oblong ones.")

    def tube(thickness: float) -> Hollow:
        return _square(depth, thickness) if shape == "SHS" else CircularHollow("", depth, thickness)

    if not (area := (row.given("area_mm2") or 0.0) * MM**2):
        return tube(wall)
    if not tube(0.75 * wall).area < area < tube(1.25 * wall).area:
        raise row.fault("'area_mm2' does not fit the depth and the wall.")
    return tube(brentq(lambda own: tube(own).area - area, 0.75 * wall, 1.25 * wall))


def _history(row: _Row) -> History:
    name = row.text("id")
    if not name or Path(name).name != name:
        raise row.fault("'id' names a file in the folder histories, without its '.csv'.")
    read = read_specimen(row.table.path.parent / "histories" / f"{name}.csv", None, None)
    return History(name, read.deformation, read.force)


def _test(row: _Row) -> BraceTest:
    shape, ends = _SHAPES[row.choice("shape", [*_SHAPES])], row.choice("ends", [*END_FACTORS])
    section, length = _section(row, shape), row.number("length_mm") * MM
    if effective := row.given("kL_r"):
        length = min(length, effective * section.gyration / END_FACTORS[ends])
    if not 100 <= (fy := row.number("fy_MPa")) <= 1500:
        raise row.fault("'fy_MPa' must lie between 100 and 1500.")
    history, gusset = _history(row), row.given("gusset_t_mm")
    if not 0.2 < np.abs(history.force).max() / (squash := section.area * fy * MPA) < 2:
        raise row.fault("the history's peak force is far from A·fy. Check the units of both.")
    tear = history.tear(fy * MPA / YOUNGS_MODULUS * length, squash)
    if row.text("tore"):
        tore, given = _FLAGS[row.choice("tore", [*_FLAGS])], row.given("tear_row")
        tear = (int(given) if given else tear or history.turns[-2]) if tore else None
    if (tear or 0) >= len(history.force):
        raise row.fault(f"'tear_row' lies beyond the {len(history.force)} rows of its history.")
    thickness = gusset and gusset * MM
    return BraceTest(shape, section, length, ends, thickness, fy * MPA, history, tear)


def read_tests(path: Path) -> tuple[list[BraceTest], list[str]]:
    """The tests, and notices."""
    table = find_table(path, read_text(path), lambda cells: {"id", "shape"} <= {*map(words, cells)})
    if not table or (missing := [own for own in _REQUIRED if table.column([words(own)]) is None]):
        needed = ", ".join(missing if table else _REQUIRED)
        raise InputError(f"{path}: a table of brace tests needs the columns {needed}.")
    known = set(map(words, (*_REQUIRED, *_OPTIONAL)))
    unused = [heading for heading in table.header if words(heading) not in known]
    notices = [f"These columns of {path} are not used: {', '.join(unused)}."] * bool(unused)
    return [_test(_Row(table, line)) for line in table.rows], notices
