"""Buildings with X-braced bays anywhere on a plan, given or designed for q."""

from __future__ import annotations

from dataclasses import replace

from seisq.eurocode.built_up import Column, brace_section, column_section
from seisq.solver.model import Model
from seisq.study.base import DesignBasis
from seisq.systems import x_braced
from seisq.systems.base import Design, System
from seisq.systems.bay.sizing import Sections
from seisq.systems.bay.summary import summarise
from seisq.systems.braced_3d.nonlinear import Assembly
from seisq.systems.braced_3d.plan import Plan
from seisq.systems.braced_3d.settings import Braced3d
from seisq.systems.braced_3d.sizing import BuildingChecker, BuildingSizer, by_bay

_GAP = 1.5  # m between the bays in the drawing


def _given(plan: Plan, basis: DesignBasis, q: float) -> tuple[Sections, list[str]]:
    """Beams are still sized. In a rigid floor they add nothing but mass to the table."""
    braces = tuple(
        x_braced.diagonal(bay.settings, brace_section(name))
        for bay in plan.bays
        for name in bay.keys.braces or ()
    )
    columns = tuple(column_section(name) for bay in plan.bays for name in bay.keys.columns or ())
    sizer = BuildingSizer(plan, basis, q, [])
    checker = sizer.checks(braces, columns)
    beams = tuple(sizer.beam(checker, storey) for storey in range(len(braces)))
    return Sections(braces, columns, beams), [""] * len(braces)


def _designed(plan: Plan, basis: DesignBasis, q: float) -> tuple[Sections, list[str]]:
    allowed = [
        storey
        for bay in plan.bays
        for storey in x_braced.allowed_braces(bay.settings, bay.frame, basis, q)
    ]
    sections, reasons = BuildingSizer(plan, basis, q, allowed).size()
    columns: list[Column] = list(sections.columns)
    # Bays that share a column take the heaviest, however long their chain is.
    points = [point for bay in plan.bays for point in bay.keys.between]
    for point in points * len(plan.bays):
        for storey in range(plan.storeys):
            places = [bay * plan.storeys + storey for bay in plan.bays_at(point)]
            heaviest = max((columns[place] for place in places), key=lambda column: column.area)
            for place in places:
                columns[place] = heaviest
    return replace(sections, columns=tuple(columns)), reasons


def _summary(
    plan: Plan, checker: BuildingChecker, bays: list[Sections], reasons: list[str], q: float
) -> Design:
    model: Model = Assembly(plan, bays).model()
    found, offset, strength, seen = Design(model, hysteresis="pinching"), 0.0, 0.0, set[str]()
    for bay, own, sections, why in zip(
        plan.bays, checker.bays, bays, by_bay(plan, reasons), strict=True
    ):
        bracing = x_braced.bracing_of(bay.settings, own, sections, list(why), q)
        part = summarise(own, sections, bracing, model, None)
        new_columns = len(set(bay.keys.between) - seen) / 2
        for member in part.members:
            lines = [(x1 + offset, y1, x2 + offset, y2) for x1, y1, x2, y2 in member.lines]
            mass = member.mass * (new_columns if member.member == "column" else 1)
            found.members.append(
                replace(member, lines=lines, mass=mass, columns={"bay": bay.keys.name})
            )
        found.checks.extend(replace(check, bay=bay.keys.name) for check in part.checks)
        offset, strength = offset + bay.frame.bay + _GAP, strength + (part.strength or 0.0)
        seen |= set(bay.keys.between)
    return replace(found, period=float(checker.analysis.periods[0]), strength=strength)


def design(settings: Braced3d, basis: DesignBasis, q: float) -> Design:
    plan = Plan(settings)
    whole, reasons = (_given if settings.given else _designed)(plan, basis, q)
    checker = BuildingChecker(plan, basis, q, whole.braces, whole.columns)
    parts = by_bay(plan, whole.braces), by_bay(plan, whole.columns), by_bay(plan, whole.beams)
    bays = [Sections(*own) for own in zip(*parts, strict=True)]
    return _summary(plan, checker, bays, reasons, q)


SYSTEM = System(Braced3d, design)
