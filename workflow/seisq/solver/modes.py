"""The modes that move a model's floors."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from seisq.parsing.errors import InputError
from seisq.solver.engine import ops
from seisq.solver.masses import independent
from seisq.solver.model import Model

Masses = Mapping[int, Sequence[float]]
_DIRECTIONS = ("x", "y", "torsion")
_TRACE, _OF_NO_MASS = 1e-10, 1e10


@dataclass(frozen=True)
class Mode:
    """``number`` is OpenSees's. ``shape`` has a value for each floor, with the largest at +1.

    In 3D it is along ``direction``, which has the largest share of the kinetic energy, and ``roof``
    is the roof's x, y and rotation.
    """

    number: int
    period: float
    shape: list[float]
    mass_ratio: float
    mass_ratio_x: float
    mass_ratio_y: float = 0.0
    direction: str = "x"
    torsion_share: float = 0.0
    roof: list[float] = field(default_factory=list)


def floor_of(model: Model) -> dict[int, int]:
    """The nodes of a 3D model that lie in a floor, each with its level."""
    positions, near = model.positions, 1e-3 * min(model.heights)
    levels = [positions[node][2] for node in model.floors]
    return {
        node: level
        for node, position in positions.items()
        for level, z in enumerate(levels)
        if abs(position[2] - z) < near
    }


def _eigenvalues(model: Model, count: int, equations: int) -> list[float]:
    """ARPACK needs a subspace about twice as large as the number of modes."""
    if equations > max(2 * count, count + 8):
        return list(ops.eigen(count))
    wanted = count
    while True:
        values = list(ops.eigen("-fullGenLapack", wanted))
        # Freedoms without mass have infinite eigenvalues, and round-off gives those any sign.
        if (needed := count + sum(value < -_OF_NO_MASS for value in values)) == wanted:
            return values
        wanted = needed
        ops.wipeAnalysis()
        ops.constraints(*model.constraint_handler)


def _of_a_script(model: Model, masses: Masses) -> list[float]:
    """LAPACK errs in silence among stiff members, so a trace of mass makes room for ARPACK."""
    count = min(model.eigenvalues, with_mass := independent(model, masses))
    if with_mass > max(2 * count, count + 8):
        return _eigenvalues(model, count, with_mass)
    # Only nodes with the model's present number of freedoms can be given a mass.
    (freedoms,) = ops.getNDF()
    given = {node: own for node in ops.getNodeTags() if len(own := ops.nodeMass(node)) == freedoms}
    trace = _TRACE * sum(own[0] for own in masses.values())
    padded = {node: [max(mass, trace) for mass in own] for node, own in given.items()}
    for node, own in padded.items():
        ops.mass(node, *own)
    values = _eigenvalues(model, count, independent(model, {**masses, **padded}))
    for node, own in given.items():
        ops.mass(node, *own)
    return values


def find_modes(model: Model, masses: Masses) -> list[Mode]:
    """At most one for each storey, or three in 3D."""
    storeys = len(model.heights)
    wanted = 3 * storeys if model.frames else storeys
    if model.script:
        values = _of_a_script(model, masses)
    else:
        available = sum(value > 0 for mass in masses.values() for value in mass)
        values = _eigenvalues(model, min(model.eigenvalues, available), available)
    if not values or any(-_OF_NO_MASS <= value <= 0 for value in values):
        raise InputError("the model is unstable under its own weight")
    describe = _spatial if model.frames else _planar
    found = (
        describe(model, masses, number, 2 * math.pi / math.sqrt(value))
        for number, value in enumerate(values, start=1)
        if abs(value) < _OF_NO_MASS
    )
    return [mode for mode in found if mode][:wanted]


def _energy(mass: Sequence[float], vector: Sequence[float]) -> float:
    return sum(m * v**2 for m, v in zip(mass, vector, strict=True))


def _planar(model: Model, masses: Masses, number: int, period: float) -> Mode | None:
    lateral = total = participation = whole = 0.0
    for node, mass in masses.items():
        vector = ops.nodeEigenvector(node, number)
        participation += mass[0] * vector[0]
        lateral += mass[0] * vector[0] ** 2
        total += _energy(mass, vector)
        whole += mass[0]
    shape = [ops.nodeEigenvector(node, number, 1) for node in model.floors[1:]]
    peak, ratio = max(shape, key=abs), participation**2 / total / whole
    # In a brace's own mode the floors hardly move.
    if lateral < total / 2 or peak**2 * whole < total / 5:
        return None
    return Mode(number, period, [value / peak for value in shape], ratio, ratio)


def _spatial(model: Model, masses: Masses, number: int, period: float) -> Mode | None:
    vectors, levels = {node: ops.nodeEigenvector(node, number) for node in masses}, floor_of(model)
    total = sum(_energy(mass, vectors[node]) for node, mass in masses.items())
    floors, in_plan = defaultdict(list), 0.0
    for node in masses.keys() & levels.keys():
        floors[levels[node]].append(node)
        in_plan += sum(masses[node][dof] * vectors[node][dof] ** 2 for dof in (0, 1, 5))
    if in_plan < total / 2:
        return None

    def translation(nodes: Sequence[int], dof: int) -> float:
        """The energy of these masses moving as one."""
        mass = sum(masses[node][dof] for node in nodes)
        return sum(masses[n][dof] * vectors[n][dof] for n in nodes) ** 2 / mass if mass else 0.0

    shares = [sum(translation(own, dof) for own in floors.values()) / in_plan for dof in (0, 1)]
    shares.append(max(1 - sum(shares), 0.0))
    axis = shares.index(max(shares))
    along_x, along_y = (translation(list(masses), dof) / total for dof in (0, 1))
    moved = [ops.nodeEigenvector(node, number) for node in model.floors[1:]]
    shape = [own[(0, 1, 5)[axis]] for own in moved]
    peak = max(shape, key=abs) or 1.0
    return Mode(
        number,
        period,
        [value / peak for value in shape],
        (along_x, along_y, max(along_x, along_y))[axis],
        along_x,
        along_y,
        _DIRECTIONS[axis],
        shares[2],
        [moved[-1][dof] / peak for dof in (0, 1, 5)],
    )


def first_lateral(modes: Sequence[Mode]) -> Mode:
    """The one whose period is T1, and in which the model is pushed."""
    return next((mode for mode in modes if mode.direction != "torsion"), modes[0])
