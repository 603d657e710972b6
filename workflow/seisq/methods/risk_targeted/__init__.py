"""The risk-targeted behaviour factor (Celano, Žižmond and Dolšek 2018)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from seisq.methods.base import Method, Rule
from seisq.methods.inputs import Inputs
from seisq.methods.risk_targeted.keys import RiskTargeted
from seisq.methods.risk_targeted.rows import OSCILLATORS, RISK_TARGETED, RISK_TARGETED_CURVES
from seisq.storage.layout import Layout
from seisq.storage.rows import HAZARD, MODELS, MODES, PUSHOVER, STATIC
from seisq.storage.store import Stored
from seisq.study.model import Study

if TYPE_CHECKING:
    from seisq.methods.risk_targeted.step import Settings


_TABLES = (RISK_TARGETED, RISK_TARGETED_CURVES, OSCILLATORS)


def _settle(inputs: Inputs) -> None:
    def keys() -> Stored:
        # Slow to import, and seldom needed.
        from seisq.methods.risk_targeted.start import started

        return {"keys": started(inputs)}

    if inputs.study.q.auto:
        inputs.amend(inputs.settle(f"{__name__}.start", keys)["keys"])


def _rules(inputs: Inputs, layout: Layout) -> Iterator[Rule]:
    study = inputs.study
    settings: Settings = {"study": study}
    files = [layout.table(HAZARD), *map(layout.record, inputs.own_records)]
    for table in (MODELS, MODES, STATIC, PUSHOVER):
        files += [layout.of_design(table, f"{study.pushed_q:g}", name) for name in study.analysed]
    outputs = layout.tables(*_TABLES)
    yield Rule("risk_targeted", f"{__name__}.step", settings, files, outputs, threads=4)


def _conclusions(_: Study, layout: Layout) -> Iterator[str]:
    rows = layout.read(RISK_TARGETED)
    for target in dict.fromkeys(row["target"] for row in rows):
        own = [row["q_t"] for row in rows if row["target"] == target and row["basis"] == "design"]
        span = " to ".join(dict.fromkeys(f"{value:.1f}" for value in (min(own), max(own))))
        yield f"The risk-targeted q for {target:.1e} a year is {span}, from pushovers alone."


METHOD = Method(
    RiskTargeted,
    "The [risk-targeted q](risk-targeted.md), from one pushover. `{}` takes the defaults.",
    _TABLES,
    _rules,
    _conclusions,
    _settle,
)
