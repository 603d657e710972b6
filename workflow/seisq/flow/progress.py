"""How far a running study has come, read from its store, and so also on a cluster."""

from __future__ import annotations

import time

from seisq.flow.ledger import Ledger, ledger_of_last
from seisq.flow.wiring import Flow
from seisq.parsing.errors import InputError
from seisq.report.wording import duration


class Progress:
    def __init__(self, flow: Flow) -> None:
        self.flow = flow
        self.ledger: Ledger | None = None
        # The time of the first look at work under way, and the CPU seconds that were stored then.
        self.start: tuple[float, float] | None = None

    def line(self) -> str | None:
        """None if there is nothing to tell."""
        labels, finished = self.flow.trials_so_far()
        if finished or not self.flow.analysed:
            return None
        try:
            ledger = self._ledger(labels)
        except (InputError, OSError):
            # The job that meets the same fault will report it.
            return None
        runs = ledger.stored
        collapses = sum(run["outcome"] == "collapsed" for run in runs)
        line = f"q = {ledger.q:g}: {len(runs)} of {len(runs) + ledger.to_do} analyses done"
        line += f", {collapses} collapses found"
        if ledger.to_do and (pace := self._pace(ledger)):
            left = sum(map(ledger.seconds_to_do, ledger.accounts)) / pace
            line += f", about {duration(left / 3600)} left for this q"
        return line

    def _ledger(self, labels: list[str]) -> Ledger:
        if self.ledger is None:
            self.ledger = ledger_of_last(self.flow, labels)
        elif self.ledger.q != float(labels[-1]):
            self.ledger.update()
            self.ledger = Ledger(self.flow, labels[-1], [*self.ledger.earlier, self.ledger])
        else:
            self.ledger.update()
        return self.ledger

    def _pace(self, ledger: Ledger) -> float | None:
        """CPU seconds of analysis for each second on the clock."""
        done = sum(
            run["cpu_seconds"] or 0.0 for own in (*ledger.earlier, ledger) for run in own.stored
        )
        if self.start is None or done == self.start[1]:
            self.start = time.monotonic(), done
            return None
        return float((done - self.start[1]) / (time.monotonic() - self.start[0]))
