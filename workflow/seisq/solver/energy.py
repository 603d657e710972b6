"""Where the energy of a 3D model goes, from the work of its members on its floors.

Forces count from their values under gravity, which takes the work of gravity out of the balance.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from seisq.solver.domain import Domain
from seisq.solver.engine import ops
from seisq.solver.modes import floor_of

if TYPE_CHECKING:
    from seisq.storage.rows import RunRow

# OpenSees damps these elements only if they ask for it.
_UNDAMPED = re.compile("truss|bearing|twoNodeLink|zeroLength$", re.IGNORECASE)


@dataclass
class _Member:
    """An element with its nodes in floors, each by the place of its forces in the element's."""

    element: int
    storey: int | None
    damped: bool
    ports: list[tuple[int, int]]
    at_rest: list[float]
    last: list[float]


def _takes_rayleigh_damping(kind: str, arguments: Sequence[Any]) -> bool:
    if "-doRayleigh" in arguments:
        return list(arguments[arguments.index("-doRayleigh") + 1 :][:1]) != [0]
    return not _UNDAMPED.search(kind)


class Energy:
    def __init__(self, domain: Domain, rayleigh: tuple[float, float] | None) -> None:
        """Without ``rayleigh`` the damping is a script's own, and the balance is not known."""
        model, self.rayleigh, self.balanced = domain.model, rayleigh or (0.0, 0.0), bool(rayleigh)
        levels, positions = floor_of(model), model.positions
        floors = [positions[node][2] for node in model.floors]
        self.members = []
        for kind, element, *rest in (own for name, *own in model.commands if name == "element"):
            nodes = ops.eleNodes(element)
            ports = [(6 * index, node) for index, node in enumerate(nodes) if levels.get(node)]
            if ports:
                z = sum(positions[node][2] for node in nodes) / len(nodes)
                storey = sum(z > level + 1e-3 * min(model.heights) for level in floors[1:-1])
                upright = math.dist(positions[nodes[0]][:2], positions[nodes[-1]][:2]) < 1e-9
                # A leaning column gives energy, as the weight sinks, and belongs to no storey.
                leaning = upright and kind == "corotTruss"
                force, damped = ops.eleForce(element), _takes_rayleigh_damping(kind, rest)
                self.members.append(
                    _Member(element, None if leaning else storey, damped, ports, force, force)
                )
        self.masses = {node: mass for node, mass in domain.masses.items() if levels.get(node)}
        watched = {node for member in self.members for _, node in member.ports} | set(self.masses)
        self.moved = {node: ops.nodeDisp(node) for node in sorted(watched)}
        self.ground: Sequence[float] = (0.0, 0.0)
        self.absorbed = [0.0] * len(model.heights)
        self.time, self.held = 0.0, [(0.0, list(self.absorbed))]
        self.input = self.peak_input = self.damped = self.leaning = 0.0
        self.joules = model.newtons * model.metres

    def update(self, dt: float, ground: Sequence[float]) -> None:
        """After a step. ``ground`` has the accelerations along x and y, in the model's units."""
        moved = {node: ops.nodeDisp(node) for node in self.moved}
        steps = {
            node: [now - then for now, then in zip(own, self.moved[node], strict=True)]
            for node, own in moved.items()
        }
        for member in self.members:
            force, last, at_rest = ops.eleForce(member.element), member.last, member.at_rest
            work = stiffening = 0.0
            for first, node in member.ports:
                for index, step in enumerate(steps[node], start=first):
                    work += ((force[index] + last[index]) / 2 - at_rest[index]) * step
                    stiffening += (force[index] - last[index]) * step
            member.last = force
            if member.storey is None:
                self.leaning += work
            else:
                self.absorbed[member.storey] += work
            if member.damped:
                # The tangent stiffness times the velocity is the rate of the force.
                self.damped += self.rayleigh[1] * stiffening / dt
        for node, mass in self.masses.items():
            step = steps[node]
            self.damped += self.rayleigh[0] * _twice_kinetic(mass, step) / dt
            self.input -= sum(mass[i] * (ground[i] + self.ground[i]) / 2 * step[i] for i in (0, 1))
        self.moved, self.ground = moved, ground
        self.peak_input = max(self.peak_input, self.input)
        self.time += dt
        self.held.append((self.time, list(self.absorbed)))

    def columns(self, seconds: float) -> RunRow:
        """What a storey held at its lowest in the last ``seconds`` is taken not to be elastic."""
        lately = (own for time, own in self.held if time >= self.time - seconds)
        lowest = map(min, zip(*lately, strict=True))
        kinetic = sum(_twice_kinetic(mass, ops.nodeVel(node)) for node, mass in self.masses.items())
        found = kinetic / 2 + self.damped + sum(self.absorbed) + self.leaning
        known = self.peak_input and self.balanced
        return {
            "hysteretic_energies": [self.joules * max(own, 0.0) for own in lowest],
            "input_energy": self.joules * self.peak_input,
            "energy_error": (found - self.input) / self.peak_input if known else None,
        }


def _twice_kinetic(mass: Sequence[float], velocity: Sequence[float]) -> float:
    return sum(m * v**2 for m, v in zip(mass, velocity, strict=True))
