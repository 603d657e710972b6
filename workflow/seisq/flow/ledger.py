"""The analyses of a trial q: those in the store, those to come, and what they will cost."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from seisq import systems
from seisq.flow.cost import Finished, Size, corrections, strong_duration
from seisq.flow.orders import series_settings
from seisq.flow.wiring import Flow
from seisq.ida.pushover import summarise_analysis
from seisq.ida.series import Series
from seisq.ida.start import after_first_wave
from seisq.storage.fingerprint import digest, run_fingerprint, static_fingerprint
from seisq.storage.rows import RUNS, SCALING, RunRow, ScalingRow
from seisq.storage.store import ANALYSES
from seisq.study.needs import original


def _stored(
    model: str, motion: str, scale: float, options: Mapping[str, Any], time_limit: float
) -> RunRow | None:
    found = ANALYSES.find(run_fingerprint(model, motion, scale, options), time_limit)
    return RUNS.pick(found) if found else None


@dataclass
class Tally:
    """The runs of one record on one design. ``run_seconds`` is the estimate from size alone."""

    run_seconds: float
    to_do: int
    stored: list[RunRow] = field(default_factory=list)


class Account:
    """One archetype at one q."""

    def __init__(self, flow: Flow, name: str, q: float, durations: dict[str, float]) -> None:
        self.flow, self.name, self.q, self.left = flow, name, q, False
        self.design = systems.design(flow.models[name], flow.study.design, q)
        self.size = Size.of(self.design.model)
        self.model = self.design.model.to_json()
        divisor, runs = flow.study.ida.step_divisor, flow.study.ida.usual * flow.study.verifies
        self.series = {
            record: Tally(self.size.run_seconds(durations[record], divisor), runs)
            for record in flow.series[name]
        }
        self.scalings: list[ScalingRow] = []

    def update(self, motions: dict[str, str], pushed: str, running_since: float | None) -> None:
        """Follows each record through the store, as its jobs would from the ``pushed`` model."""
        if not self.scalings:
            rows = self._of_the_run(running_since) if running_since else None
            rows = self._scaled(pushed) if rows is None else rows
            self.scalings = [row for row in rows if row["record"] in self.series]
        if not self.scalings:
            return
        wave = self.flow.first_waves.get(self.name, [])
        self._follow((row for row in self.scalings if row["record"] in wave), motions)
        if not any(self.series[record].to_do for record in wave):
            guides = [run for record in wave for run in self.series[record].stored]
            others = (row for row in self.scalings if row["record"] not in wave)
            self._follow((after_first_wave(row, self.scalings, guides) for row in others), motions)

    def _of_the_run(self, since: float) -> list[ScalingRow] | None:
        """What its own job has found so far. None if the table is older, and so may be stale."""
        path = Path(self.flow.layout.of_design(SCALING, f"{self.q:g}", original(self.name)))
        if not path.exists():
            return []
        return SCALING.read(path) if path.stat().st_mtime >= since else None

    def _scaled(self, pushed: str) -> list[ScalingRow]:
        pushover = ANALYSES.find(static_fingerprint(pushed))
        if not pushover or len(pushover.get("points", ())) < 2:
            return []
        # Slow to import, and a run's progress seldom needs it.
        from seisq.ida.scaling import scalings

        flow, angles = self.flow, self.flow.angles(self.name)
        static = summarise_analysis(pushover, None)
        rows = scalings(flow.motions, angles, flow.study.intensity_measure, static)
        if (last := flow.course.last_surprises(f"{self.q:g}", original(self.name))) is None:
            return rows
        # Slow to import, and only a lean hunt needs them.
        from seisq.oscillator.equivalent import Equivalent
        from seisq.oscillator.starts import with_starts

        curve = pushover["points"], pushover["pushed"], pushover["weight"]
        equivalent = Equivalent.of(*curve, self.design.hysteresis)
        return with_starts(rows, equivalent, flow.motions, angles, last)

    def _follow(self, rows: Iterable[ScalingRow], motions: dict[str, str]) -> None:
        model, settings = digest(self.model), series_settings(self.flow, self.name)
        ida = self.flow.study.ida
        for scaling in rows:
            if (tally := self.series[scaling["record"]]).to_do:
                find = partial(_stored, model, motions[scaling["record"]])
                series = Series(settings, scaling, self.design.model.frames, find)
                before = [] if settings["stripes"] else tally.stored
                tally.stored, at_most = series.extended(before, 1, ida.total)
                tally.to_do = min(at_most, max(ida.usual - len(tally.stored), 1))

    @property
    def runs_to_do(self) -> dict[str, int]:
        """By record, if the trial is analysed in full from here on."""
        return {name: 0 if self.left else own.to_do for name, own in self.series.items()}

    @property
    def stored(self) -> list[RunRow]:
        return [run for series in self.series.values() for run in series.stored]

    @property
    def costs(self) -> list[Finished]:
        """A run that timed out has not counted its steps."""
        return [
            Finished(
                series.run_seconds,
                self.size.seconds(steps)
                if (steps := run.get("steps"))
                else run["cpu_seconds"] or 0.0,
                run["cpu_seconds"] or 0.0,
            )
            for series in self.series.values()
            for run in series.stored
        ]

    @property
    def to_do(self) -> int:
        return sum(self.runs_to_do.values())


class Ledger:
    """Learns costs from its own stored runs, and from those of the ``earlier`` trials.

    ``running_since`` is the time at which the run under way began, if there is one.
    """

    def __init__(
        self, flow: Flow, q: str, earlier: Sequence[Ledger] = (), running_since: float | None = None
    ) -> None:
        self.q, self.earlier = float(q), list(earlier)
        self.flow, self.running_since = flow, running_since
        every = {name: own for series in flow.series.values() for name, own in series.items()}
        durations = {name: max(map(strong_duration, own.records)) for name, own in every.items()}
        self.motions = {name: own.shaking.digest for name, own in every.items()}
        self.accounts = {name: Account(flow, name, self.q, durations) for name in flow.models}
        self.update()

    def update(self) -> None:
        left = self.flow.course.has_left(f"{self.q:g}")
        for name, account in self.accounts.items():
            account.left = left
            account.update(self.motions, self.accounts[original(name)].model, self.running_since)
        ledgers = (*self.earlier, self)
        self.corrections = corrections(
            {
                name: [run for own in ledgers for run in own.accounts[name].costs]
                for name in self.accounts
            }
        )

    def run_seconds(self, archetype: str, record: str) -> float:
        return self.corrections[archetype] * self.accounts[archetype].series[record].run_seconds

    def seconds_to_do(self, archetype: str) -> float:
        runs = self.accounts[archetype].runs_to_do
        return sum(count * self.run_seconds(archetype, name) for name, count in runs.items())

    @property
    def stored(self) -> list[RunRow]:
        return [run for account in self.accounts.values() for run in account.stored]

    @property
    def to_do(self) -> int:
        return sum(account.to_do for account in self.accounts.values())


def ledger_of_last(flow: Flow, labels: Sequence[str], running_since: float | None = None) -> Ledger:
    """The last of these trials, knowing the runs of the others."""
    earlier = [Ledger(flow, q, (), running_since) for q in labels[:-1]]
    return Ledger(flow, labels[-1], earlier, running_since)
