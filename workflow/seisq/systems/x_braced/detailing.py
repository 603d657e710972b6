"""Which sections may be a storey's braces."""

from __future__ import annotations

from seisq.eurocode import en1993, en1998
from seisq.eurocode.sections import Hollow
from seisq.study.base import DesignBasis
from seisq.systems.bay.frame import Frame
from seisq.systems.brace import Brace
from seisq.systems.ratios import Ratios
from seisq.systems.x_braced.settings import TensionBay


def buckling_length(settings: TensionBay, frame: Frame, storey: int) -> float:
    """Diagonals that cross hold each other at mid-length."""
    held = frame.crossed[storey] and not frame.opposed
    return float(settings.clear_length * frame.diagonals[storey] / (1 + held))


def nominal_brace(settings: TensionBay, frame: Frame, storey: int, section: Hollow) -> Brace:
    fy = en1993.yield_strength(settings.steel, section)
    return Brace(section, buckling_length(settings, frame, storey), fy)


def detailing(
    settings: TensionBay, frame: Frame, basis: DesignBasis, q: float, storey: int, brace: Hollow
) -> Ratios:
    """The checks of a brace that do not depend on its seismic force (EN 1998-1 6.5.3, 6.7.3)."""
    fy = en1993.yield_strength(settings.steel, brace)
    allowed = en1998.dissipative_class(basis.ductility_class, q)
    ratios = {"section class": en1993.section_class(brace, fy) / allowed}
    length = buckling_length(settings, frame, storey)
    slenderness = en1993.slenderness(length, brace.area, brace.inertia, fy)
    if frame.storeys > 2:
        lowest, highest = settings.slenderness
        ratios["slenderness"] = max(lowest / slenderness, slenderness / highest)
    if frame.has_apex(storey):
        # The beam needs no help from the braces, but it leans on them: a quarter on each of four.
        weight = frame.persistent_pressure[storey] * frame.column_area / 2
        force = float(weight / 4 / frame.sin[storey])
        ratios["buckling under gravity"] = force / en1993.strut_resistance(brace, length, fy)
    return ratios
