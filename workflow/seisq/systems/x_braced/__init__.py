"""Concentric X-braced frames to EN 1998-1 section 6.7."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from seisq.eurocode import braces
from seisq.eurocode.en1993 import yield_strength
from seisq.eurocode.sections import Hollow, i_section
from seisq.study.base import DesignBasis
from seisq.systems.base import Design, NoDesignError, System
from seisq.systems.bay.checks import Checker, Diagonal
from seisq.systems.bay.counting import counting_bays
from seisq.systems.bay.diagonals import BucklingAssembly, life_notes
from seisq.systems.bay.frame import Frame
from seisq.systems.bay.sizing import Choice, Sections, Sizer
from seisq.systems.bay.summary import Bracing, summarise
from seisq.systems.ratios import failed, ruling_out
from seisq.systems.x_braced.detailing import detailing, nominal_brace
from seisq.systems.x_braced.settings import TensionBay, XBraced


def diagonal(settings: TensionBay, section: Hollow) -> Diagonal:
    resistance = section.area * yield_strength(settings.steel, section)
    return Diagonal(section.name, section.area, resistance)


def choices(settings: TensionBay, frame: Frame, basis: DesignBasis, q: float) -> list[Choice]:
    catalogue, found = braces.catalogue(settings.brace_shape), {}
    # Storeys of one height and kind have the same choice.
    kinds = [(frame.heights[n], frame.crossed[n], frame.has_apex(n)) for n in range(frame.storeys)]
    for kind in dict.fromkeys(kinds):
        ratios = [detailing(settings, frame, basis, q, kinds.index(kind), own) for own in catalogue]
        fitting = [index for index, own in enumerate(ratios) if not failed(own)]
        if not fitting:
            raise NoDesignError(
                f"no design at q = {q:g}: no brace in the catalogue meets the limits on "
                f"slenderness, section class and gravity load in storey {kinds.index(kind) + 1}. "
                "Change the bay, 'brace_shape' or 'slenderness'."
            )
        diagonals = [diagonal(settings, catalogue[index]) for index in fitting]
        found[kind] = Choice(diagonals, ruling_out(ratios[: fitting[0]]))
    return [found[kind] for kind in kinds]


def bracing_of(
    settings: TensionBay, checker: Checker, shapes: Sequence[Hollow], reasons: Sequence[str]
) -> list[Bracing]:
    frame = checker.frame
    return [
        Bracing(
            shape.area,
            frame.lines("brace", storey),
            reason,
            detailing(settings, frame, checker.basis, checker.q, storey, shape),
        )
        for storey, (shape, reason) in enumerate(zip(shapes, reasons, strict=True))
    ]


def design_frame(settings: TensionBay, frame: Frame, basis: DesignBasis, q: float) -> Design:
    if given := settings.sections:
        sections = Sections(
            tuple(diagonal(settings, braces.named(name)) for name in given.braces),
            tuple(map(i_section, given.columns)),
            tuple(map(i_section, given.beams)),
        )
        reasons = [""] * frame.storeys
    else:
        sections, reasons = Sizer([frame], basis, q, choices(settings, frame, basis, q)).size()

    shapes = [braces.named(brace.name) for brace in sections.braces]
    nominal = [nominal_brace(settings, frame, *own) for own in enumerate(shapes)]
    assembly = BucklingAssembly(settings, frame, sections, nominal)
    checker = Checker(frame, basis, q, sections.braces, sections.columns)
    bracing = bracing_of(settings, checker, shapes, reasons)
    model = assembly.model()
    found = summarise(checker, sections, bracing, model, assembly.significant_damage_drift)
    return replace(found, notes=found.notes + life_notes(settings, nominal))


def design(settings: XBraced, basis: DesignBasis, q: float) -> Design:
    frame = Frame(settings, two_storey=settings.layout == "two_storey")
    return design_frame(settings, frame, basis, q)


SYSTEM = System(XBraced, counting_bays(design))
