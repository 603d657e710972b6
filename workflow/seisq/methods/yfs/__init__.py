"""Yield Frequency Spectra (Vamvatsikos and Aschheim 2016)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from seisq.methods.base import Method, Rule
from seisq.methods.inputs import Inputs
from seisq.methods.yfs.keys import Yfs
from seisq.methods.yfs.rows import UNIFORM_HAZARD, YFS, YFS_CONTOURS, YFS_SENSITIVITY, YFS_SIZING
from seisq.report.verdict import evidence, small_study
from seisq.storage.layout import Layout
from seisq.storage.rows import BEHAVIOUR_FACTOR, HAZARD, BehaviourFactorRow
from seisq.storage.store import Stored
from seisq.study.model import Study

if TYPE_CHECKING:
    from seisq.methods.yfs.step import Settings


_TABLES = (YFS, YFS_CONTOURS, YFS_SENSITIVITY, UNIFORM_HAZARD, YFS_SIZING)
_SETTLING = f"{__name__}.settling"


def _settle(inputs: Inputs) -> None:
    def changes() -> Stored:
        # Slow to import, and seldom needed.
        from seisq.methods.yfs.settling import sized

        return sized(inputs)

    if inputs.study.sized:
        inputs.amend(inputs.settle(_SETTLING, changes)["keys"])


def _rules(inputs: Inputs, layout: Layout) -> Iterator[Rule]:
    sizing = inputs.settled.get(_SETTLING, {}).get("sizing", [])
    settings: Settings = {"keys": inputs.study.method(Yfs), "sizing": sizing}
    files = [layout.table(HAZARD), *map(layout.record, inputs.own_records)]
    yield Rule("yfs", f"{__name__}.step", settings, files, layout.tables(*_TABLES), threads=4)


def _sized(study: Study, trial: BehaviourFactorRow) -> Iterator[str]:
    outcome = "meets every objective" if trial["passed"] else "misses an objective"
    lead = small_study(study, trial) or "Verdict"
    close = ", but that is too close to call" * (trial["standing"] == "too_close")
    if trial["withheld"]:
        yield "Verdict withheld on the frame sized by YFS."
    else:
        yield f"{lead}: the frame sized by YFS {outcome} in its own IDA{close}."
    yield from evidence(trial, named=False)


def _conclusions(study: Study, layout: Layout) -> Iterator[str]:
    for trial in layout.read(BEHAVIOUR_FACTOR) if study.sized else ():
        yield from _sized(study, trial)
    for row in layout.read(YFS):
        if row["governs"] and row["method"] == "numerical":
            amount = "at most " * row["upper_bound"]
            yield (
                f"At {row['site']}, objective {row['objective']} governs: it needs {amount}"
                f"Cy = {row['cy']:.3g}, with T = {row['period']:.2f} s."
            )


METHOD = Method(
    Yfs,
    "The strength that meets performance objectives, by [Yield Frequency Spectra](yfs.md).",
    _TABLES,
    _rules,
    _conclusions,
    _settle,
)
