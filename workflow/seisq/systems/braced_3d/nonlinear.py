"""The nonlinear 3D model: rigid floors on X-braced bays, whose braces buckle out of plane."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np

from seisq.eurocode.built_up import Column, as_built_up, brace_section
from seisq.eurocode.en1993 import YOUNGS_MODULUS
from seisq.eurocode.en1998 import Array
from seisq.eurocode.sections import Hollow
from seisq.parsing.units import GRAVITY
from seisq.solver.model import Brittle, Dissipative, Model, PlaneFrame
from seisq.systems import brace as braces
from seisq.systems.bay.diagonals import as_modelled
from seisq.systems.bay.sizing import Sections
from seisq.systems.brace import Brace
from seisq.systems.braced_3d.plan import Placed, Plan
from seisq.systems.braced_3d.settings import Point
from seisq.systems.builder import Commands
from seisq.systems.building import RIGID_AREA
from seisq.systems.column_rule import ColumnRule, Member, plastic_ends
from seisq.systems.x_braced.detailing import nominal_brace

_SHEAR_MODULUS = YOUNGS_MODULUS / 2.6
# A column's torsion constant over its polar inertia: that of an open section.
_COLUMN_TORSION = 0.01


def _normal(bay: Placed) -> Array:
    return np.array([0.0, 1.0, 0.0] if bay.keys.direction == "x" else [1.0, 0.0, 0.0])


class Assembly:
    def __init__(self, plan: Plan, sections: Sequence[Sections]) -> None:
        self.plan, self.settings, self.sections = plan, plan.settings, sections
        self.builder = Commands(3)
        self.dissipative: list[Dissipative] = []
        self.brittle: list[Brittle] = []
        self.rule = ColumnRule(self.settings.model.column_rule)
        self.joints: dict[str, list[int]] = {}
        self.loads: list[tuple[int, float]] = []
        self.tied: list[list[int]] = []

    def model(self) -> Model:
        plan, settings, grid = self.plan, self.settings, self.settings.grid
        for bay, sections in zip(plan.bays, self.sections, strict=True):
            self._add_bay(bay, sections)
        corners = [
            self._markers((grid.x[i], grid.y[j])) for i, j in ((0, 0), (-1, 0), (-1, -1), (0, -1))
        ]
        centres = self._markers(settings.centre)
        self._add_weight(centres)
        for level, centre in enumerate(centres[1:], start=1):
            others = (nodes[level] for nodes in self.tied if nodes is not centres)
            self.builder.add("rigidDiaphragm", 3, centre, *others)
        frames = [
            PlaneFrame(
                bay.keys.name,
                bay.keys.direction,
                self.joints[bay.keys.between[0]],
                round(bay.share, 9),
                [value for end in settings.ends(bay.keys) for value in end],
            )
            for bay in plan.bays
        ]
        return Model(
            commands=self.builder.commands,
            floors=centres,
            heights=plan.heights.tolist(),
            dissipative=self.dissipative,
            brittle=self.brittle,
            damping=settings.model.damping,
            frames=frames,
            corners=corners,
            **self.rule.watched,
        )

    def _stack(self, point: Point, base: Sequence[int], above: Sequence[int] = ()) -> list[int]:
        """A node in every floor, with these restraints."""
        nodes = [self.builder.place((*point, z)) for z in self.plan.levels]
        self.builder.add("fix", nodes[0], *base)
        for node in nodes[1:] if above else ():
            self.builder.add("fix", node, *above)
        self.tied.append(nodes)
        return nodes

    def _markers(self, point: Point) -> list[int]:
        return self._stack(point, [1] * 6, [0, 0, 1, 1, 1, 0])

    def _add_bay(self, bay: Placed, sections: Sections) -> None:
        for point in bay.keys.between:
            if point not in self.joints:
                self._add_columns(point, bay, sections.columns)
        left, right = (self.joints[point] for point in bay.keys.between)
        for storey in range(self.plan.storeys):
            self.builder.truss(left[storey + 1], right[storey + 1], sections.beams[storey].area)
            diagonals = (left[storey], right[storey + 1]), (right[storey], left[storey + 1])
            self._add_braces(bay, storey, brace_section(sections.braces[storey].name), diagonals)

    def _add_columns(self, point: str, bay: Placed, sections: Sequence[Column]) -> None:
        """Their webs lie in the plane of the first bay that has them."""
        builder, fixed = self.builder, int(self.settings.model.base == "fixed")
        nodes = self._stack(self.settings.grid.point(point), [1, 1, 1, fixed, fixed, 1])
        self.joints[point] = nodes
        loads = self.plan.seismic_pressure * self.plan.column_areas[point]
        self.loads += zip(nodes[1:], loads.tolist(), strict=True)
        transformation = builder.tagged("geomTransf", "PDelta", *_normal(bay).tolist())
        for storey, column in enumerate(sections):
            fy = self.settings.expected_strength(column)
            steel = builder.steel(fy)
            torsion = _COLUMN_TORSION * _SHEAR_MODULUS * (column.inertia + column.weak_inertia)
            section = builder.tagged("section", "Fiber", "-GJ", torsion)
            for fibre in as_built_up(column).points:
                builder.add("fiber", *fibre, steel)
            points = builder.tagged("beamIntegration", "Lobatto", section, 4)
            ends = nodes[storey : storey + 2]
            element = builder.element("forceBeamColumn", *ends, transformation, points)
            height, gravity = float(self.plan.heights[storey]), float(loads[storey:].sum())
            member = Member(f"column {point}", storey, element, column, height, fy, gravity)
            both_axes = plastic_ends(element, (1, 2, 3, 4))
            self.brittle.append(self.rule.add_column(member, both_axes, on_fixed_base=bool(fixed)))

    def _add_braces(
        self, bay: Placed, storey: int, shape: Hollow, diagonals: Sequence[tuple[int, int]]
    ) -> None:
        """Each diagonal is continuous, and pinned to the other one."""
        builder, elements = self.builder, self.settings.model.brace_elements
        nominal = nominal_brace(bay.settings, bay.frame, storey, shape)
        brace, imperfection = as_modelled(bay.settings, nominal)
        points = builder.tagged("beamIntegration", "Legendre", self._brace_section(brace), 2)
        centre = builder.place(np.mean([builder.positions[node] for node in diagonals[0]], axis=0))
        for side, (joints, crossing) in enumerate(
            zip(diagonals, (centre, builder.hinge(centre)), strict=True)
        ):
            foot, head = (np.array(builder.positions[joint]) for joint in joints)
            axis, normal = (head - foot) / math.dist(foot, head), _normal(bay)
            local_z = np.cross(axis, normal).tolist()
            transformation = builder.tagged("geomTransf", "Corotational", *local_z)
            arm = (1 - self.settings.clear_length) / 2 * (head - foot)
            ends = [
                self._add_gusset(joint, fold, brace, axis, normal)
                for joint, fold in zip(joints, (foot + arm, head - arm), strict=True)
            ]
            for span, pair in enumerate(pairwise([ends[0], crossing, ends[1]])):
                bow = (-1) ** (side + span) * imperfection * brace.length * normal
                for nodes in pairwise(braces.bowed_nodes(builder, pair, brace, elements, bow)):
                    builder.element("dispBeamColumn", *nodes, transformation, points)
            name = f"brace {side + 1} of {bay.keys.name}"
            self.dissipative.append(
                braces.watch(builder, name, storey + 1, joints, brace, self.settings.clear_length)
            )

    def _brace_section(self, brace: Brace) -> int:
        """The planar brace's fibres, each split in two across the bow."""
        builder, shape = self.builder, brace.section
        web, flange = braces.wall_materials(builder, brace, self.settings.model.brace_elements)
        torsion = 0.75 * _SHEAR_MODULUS * (shape.inertia + shape.weak_inertia)
        section = builder.tagged("section", "Fiber", "-GJ", torsion)
        # The webs lie at the edges, and the flanges have their Gauss points.
        offsets = np.array([1.0, 1.0, 1 / math.sqrt(3)])
        areas = np.array([area for _, area in shape.fibres])
        offsets *= math.sqrt(shape.weak_inertia / (2 * areas @ offsets**2))
        for (y, area), z, material in zip(shape.fibres, offsets, (web, web, flange), strict=True):
            for up, across in product((1, -1), repeat=2):
                builder.add("fiber", up * y, across * float(z), area / 2, material)
        return section

    def _add_gusset(self, joint: int, at: Array, brace: Brace, axis: Array, normal: Array) -> int:
        """A stiff arm, and a plate that folds out of its plane. Returns the brace's end node."""
        builder, shape = self.builder, brace.section
        fold, inertia = builder.place(at), 100 * shape.inertia
        rigidity = (10 * shape.area, YOUNGS_MODULUS, _SHEAR_MODULUS, inertia, inertia, inertia)
        transformation = builder.tagged("geomTransf", "Linear", *normal.tolist())
        builder.element("elasticBeamColumn", joint, fold, *rigidity, transformation)
        end = builder.hinge(fold)
        stiff = builder.material("Elastic", YOUNGS_MODULUS * inertia / brace.length)
        builder.element(
            *("zeroLength", fold, end, "-mat", stiff, stiff, brace.gusset().material(builder)),
            *("-dir", 4, 5, 6, "-orient", *axis.tolist(), *normal.tolist()),
        )
        return end

    def _add_weight(self, centres: list[int]) -> None:
        """The bays carry their floor. Four leaning columns have the rest, as spread as the mass."""
        builder, plan, settings = self.builder, self.plan, self.settings
        reach = np.array(settings.plan) / math.hypot(*settings.plan) * settings.gyration
        carried = sum(plan.column_areas.values()) * plan.seismic_pressure
        for signs in product((-1, 1), repeat=2):
            x, y = settings.centre + reach * signs
            nodes = self._stack((x, y), [1] * 6, [0, 0, 0, 1, 1, 0])
            for pair, load in zip(pairwise(nodes), (plan.weights - carried) / 4, strict=True):
                builder.element("corotTruss", *pair, RIGID_AREA, builder.elastic_steel)
                self.loads.append((pair[1], float(load)))
        for node, mass in zip(centres[1:], (plan.weights / GRAVITY).tolist(), strict=True):
            builder.add("mass", node, mass, mass, 0.0, 0.0, 0.0, mass * settings.gyration**2)
        builder.gravity(sorted(self.loads))
