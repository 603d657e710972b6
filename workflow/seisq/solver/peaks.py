"""The peaks of all that a model watches, during one run."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from seisq.solver.domain import Domain, read
from seisq.solver.engine import ops

if TYPE_CHECKING:
    from seisq.storage.rows import RunRow


class Peaks:
    def __init__(self, domain: Domain) -> None:
        self.model = model = domain.model
        self.drifts = [0.0] * len(domain.drifts())
        self.accelerations = [0.0] * len(model.floors)
        self.longest = [0.0] * len(model.dissipative)
        self.shortest = [0.0] * len(model.dissipative)
        self.force_ratios = [0.0] * len(model.brittle)
        self.stability_ratios = [0.0] * len(model.beam_columns)

    def observe(self, drifts: Sequence[float], ground: Sequence[float]) -> None:
        """``ground`` has the acceleration along each shaken direction, in g."""
        model, g = self.model, self.model.gravity
        self.drifts = list(map(max, self.drifts, map(abs, drifts)))
        for dof, own in enumerate(ground, start=1):
            now = [abs(ops.nodeAccel(node, dof) / g + own) for node in model.floors]
            self.accelerations = list(map(max, self.accelerations, now))
        deformations = [read(gauge) for gauge in model.dissipative]
        self.longest = list(map(max, self.longest, deformations))
        self.shortest = list(map(min, self.shortest, deformations))
        ratios = [read(gauge) / gauge.resistance for gauge in model.brittle]
        self.force_ratios = list(map(max, self.force_ratios, ratios))
        ratios = [own.ratio(*ops.basicForce(own.element)) for own in model.beam_columns]
        self.stability_ratios = list(map(max, self.stability_ratios, ratios))

    def brittle_failure(self) -> str:
        if (ratio := max(self.force_ratios, default=0.0)) < 1:
            return ""
        gauge = self.model.brittle[self.force_ratios.index(ratio)]
        return f"{gauge.name} fails in storey {gauge.storey}"

    def by_storey(self, drifts: Sequence[float]) -> list[float]:
        """The largest anywhere in each storey."""
        count = len(self.model.heights)
        return [max(map(abs, drifts[storey::count])) for storey in range(count)]

    def columns(self) -> RunRow:
        ends = list(zip(self.longest, self.shortest, strict=True))
        deformations = [max(longest, -shortest) for longest, shortest in ends]
        members = list(zip(deformations, self.model.dissipative, strict=True))
        found: RunRow = {
            "max_drift": max(self.drifts),
            "storey_drifts": self.by_storey(self.drifts),
            "floor_accelerations": self.accelerations,
            "member_deformations": deformations,
            "member_ranges": [longest - shortest for longest, shortest in ends],
            "force_ratios": self.force_ratios,
            "stability_ratios": self.stability_ratios,
            "sd_ratio": max((peak / own.significant_damage for peak, own in members), default=None),
            "nc_ratio": max((peak / own.near_collapse for peak, own in members), default=None),
        }
        return found | self._in_plan() if self.model.frames else found

    def _in_plan(self) -> RunRow:
        count, frames = len(self.model.heights), len(self.model.frames)
        lines = [self.drifts[at : at + count] for at in range(0, len(self.drifts), count)]
        return {
            "centre_drift": max(map(max, lines[:2])),
            "frame_drifts": lines[2 : 2 + frames],
            "corner_drift": max(map(max, lines[2 + frames :]), default=None),
        }
