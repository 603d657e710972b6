"""The nonlinear model of one braced bay with its share of the building's mass and weight."""

from __future__ import annotations

from abc import ABC, abstractmethod
from itertools import pairwise

from seisq.eurocode import en1993
from seisq.eurocode.sections import ISection
from seisq.parsing.units import GRAVITY
from seisq.solver.model import BeamColumn, Brittle, Dissipative, Model
from seisq.systems.bay.frame import Frame
from seisq.systems.bay.sizing import Sections
from seisq.systems.builder import Builder
from seisq.systems.building import add_leaning_column, buckling

SIDES = ("left", "right")
_FOUR_LINES = ("outer left", "inner left", "inner right", "outer right")


class Assembly(ABC):
    """Columns, beams and weight. A system adds its diagonals."""

    def __init__(self, frame: Frame, sections: Sections) -> None:
        self.frame, self.sections, self.options = frame, sections, frame.settings.model
        self.builder = builder = Builder()
        self.joints = [[builder.node(x, y) for x in frame.column_lines] for y in frame.levels]
        self.apexes: dict[int, int] = {}
        self.dissipative: list[Dissipative] = []
        self.brittle: list[Brittle] = []
        self.beam_columns: list[BeamColumn] = []
        for base in self.joints[0]:
            builder.add("fix", base, 1, 1, int(self.options.base == "fixed"))

    @abstractmethod
    def add_braces(self, storey: int) -> None: ...

    def model(self) -> Model:
        for storey in range(self.frame.storeys):
            self.add_columns(storey)
            self.add_beam(storey)
            self.add_braces(storey)
        self.add_weight()
        return Model(
            commands=self.builder.commands,
            floors=[level[0] for level in self.joints],
            heights=self.frame.heights.tolist(),
            dissipative=self.dissipative,
            brittle=self.brittle,
            damping=self.options.damping,
            beam_columns=self.beam_columns,
        )

    def _fibre_member(self, nodes: list[int], section: ISection) -> list[int]:
        builder = self.builder
        steel = builder.steel(self.frame.settings.expected_strength(section))
        points = builder.tagged(
            "beamIntegration", "Lobatto", builder.fibre_section(section, steel, steel), 4
        )
        return [
            builder.element("forceBeamColumn", start, end, builder.p_delta, points)
            for start, end in pairwise(nodes)
        ]

    def _watch_buckling(
        self, name: str, storey: int, element: int, section: ISection, *, column: bool
    ) -> None:
        """Columns buckle out of the frame's plane; beams, which the slab holds, in it."""
        length = float(self.frame.heights[storey]) if column else self.frame.bay
        fy = self.frame.settings.expected_strength(section)
        resistance = en1993.buckling_resistance(section, length, fy, weak_axis=column)
        kind = "column" if column else "beam"
        self.brittle.append(buckling(name, storey, element, resistance, kind))
        if not column and self.frame.has_apex(storey):
            slenderness = round(en1993.slenderness(length, section.area, section.inertia, fy), 6)
            limits = round(resistance), round(section.plastic_modulus * fy), slenderness
            self.beam_columns.append(BeamColumn(storey + 1, element, *limits))

    def add_columns(self, storey: int) -> None:
        section = self.sections.columns[storey]
        assert isinstance(section, ISection)
        for side, name in enumerate(_FOUR_LINES if self.frame.opposed else SIDES):
            ends = [self.joints[storey][side], self.joints[storey + 1][side]]
            (element,) = self._fibre_member(ends, section)
            self._watch_buckling(f"{name} column", storey, element, section, column=True)

    def add_beam(self, storey: int) -> None:
        """Pinned at both ends. Only a beam with an apex bends, and it may yield."""
        builder, section = self.builder, self.sections.beams[storey]
        left, right, *_ = joints = self.joints[storey + 1]
        if self.frame.has_apex(storey):
            apex = builder.node(self.frame.bay / 2, self.frame.levels[storey + 1])
            self.apexes[storey + 1] = apex
            elements = self._fibre_member(
                [builder.hinge(left), apex, builder.hinge(right)], section
            )
        else:
            elements = [builder.truss(*ends, section.area) for ends in pairwise(joints)]
        for element in elements:
            self._watch_buckling("beam", storey, element, section, column=False)

    def add_weight(self) -> None:
        """The frame carries its tributary floor, and a pinned leaning column the rest."""
        builder, frame = self.builder, self.frame
        loads: list[tuple[int, float]] = []
        leaning = add_leaning_column(builder, [level[0] for level in self.joints], frame.bay / 2)
        for level, joints in enumerate(self.joints[1:], start=1):
            weight = float(frame.weights[level - 1])
            tributary = float(frame.seismic_pressure[level - 1]) * frame.column_area
            on_apex = tributary / 2 if level in self.apexes else 0.0
            for joint in joints:
                on_column = tributary - on_apex / 2
                builder.add("mass", joint, weight / len(joints) / GRAVITY, 0.0, 0.0)
                loads.append((joint, on_column))
            if on_apex:
                builder.add("mass", self.apexes[level], 0.0, on_apex / GRAVITY, 0.0)
                loads.append((self.apexes[level], on_apex))
            loads.append((leaning[level - 1], weight - len(joints) * tributary))
        builder.gravity(loads)
