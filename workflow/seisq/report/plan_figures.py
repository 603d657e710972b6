"""The plan of a 3D model, and how its roof moves in the first modes."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisq.hazard.curve import Array
from seisq.report.results import Results
from seisq.report.style import COLOURS, FAINT, INK
from seisq.solver.model import Model

_MODES = 3
_EXAGGERATION = 0.1


def _plan(axes: Axes, model: Model, outline: Array) -> None:
    positions = model.positions
    axes.fill(*outline.T, facecolor="#F4F6F8", edgecolor=FAINT)
    for frame in model.frames:
        ends = np.reshape(frame.ends or positions[frame.nodes[-1]][:2], (-1, 2)) * model.metres
        axes.plot(*ends.T, "s-", color=COLOURS[1], lw=3, ms=5)
        offset = (0, 9) if frame.direction == "x" else (22, 0)
        axes.annotate(
            frame.name,
            ends.mean(axis=0),
            offset,
            textcoords="offset points",
            ha="center",
            va="center",
        )
    centre = np.array(positions[model.floors[-1]][:2]) * model.metres
    axes.plot(*centre, "P", color=INK)
    axes.annotate("centre of mass", centre, (0, 7), textcoords="offset points", ha="center")
    axes.set(title="Plan", aspect="equal", xlabel="x (m)", ylabel="y (m)")
    axes.margins(0.12)


def plan_and_modes(results: Results, archetype: str) -> Figure:
    model = Model.from_json(results.at_focus("models", archetype=archetype).model.iloc[0])
    positions = model.positions
    nodes = [line[-1] for line in model.corners] or [frame.nodes[-1] for frame in model.frames]
    outline = np.array([positions[node][:2] for node in nodes]) * model.metres
    arms = outline - np.array(positions[model.floors[-1]][:2]) * model.metres
    order = np.argsort(np.arctan2(*(outline - outline.mean(axis=0)).T))
    outline, arms = outline[order], arms[order]

    figure = Figure(figsize=(9.6, 6.2), layout="constrained")
    grid = figure.add_gridspec(2, _MODES, height_ratios=(3, 2))
    _plan(figure.add_subplot(grid[0, :-1]), model, outline)
    shapes = figure.add_subplot(grid[0, -1])
    modes = results.at_focus("modes", archetype=archetype).head(_MODES)
    for index, (mode, colour) in enumerate(zip(modes.itertuples(), COLOURS, strict=False)):
        moved = mode.roof[:2] * model.metres + mode.roof[2] * arms[:, ::-1] * [-1, 1]
        moved *= _EXAGGERATION * np.ptp(outline, axis=0).max() / np.abs(moved).max()
        axes = figure.add_subplot(grid[1, index])
        axes.fill(*outline.T, facecolor="#F4F6F8", edgecolor=FAINT)
        axes.fill(*(outline + moved).T, facecolor="none", edgecolor=colour, lw=1.8)
        title = f"T{mode.mode} = {mode.period:.2f} s, {mode.direction}"
        axes.set(title=f"{title}\n{mode.torsion_share:.0%} torsion", aspect="equal")
        axes.set_axis_off()
        floors = range(len(mode.shape) + 1)
        shapes.plot([0, *mode.shape], floors, "o-", ms=3, color=colour, label=f"T{mode.mode}")
        shapes.set_yticks(floors)
    shapes.set(title="Each mode along its direction", ylabel="Floor")
    shapes.legend()
    return figure
