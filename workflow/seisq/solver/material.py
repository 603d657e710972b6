"""The response of a uniaxial material to a history of deformation."""

from __future__ import annotations

from collections.abc import Iterable

from seisq.solver.engine import ops
from seisq.solver.model import Command


def respond(commands: list[Command], tag: int, history: Iterable[float]) -> list[float]:
    ops.wipe()
    for name, *arguments in commands:
        getattr(ops, name)(*arguments)
    ops.testUniaxialMaterial(tag)
    forces = []
    for deformation in history:
        ops.setStrain(deformation)
        forces.append(ops.getStress())
    return forces
