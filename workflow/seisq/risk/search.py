"""The search for the largest passing q."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from seisq.storage.rows import SweepRow, TrialRow
from seisq.study.model import QSearch

# Less than this is the catalogue's step, and not worth a trial.
_NEARLY_AS_STRONG = 0.95


@dataclass(frozen=True)
class Stop:
    reason: str
    explanation: str
    q_to_try: float | None = None


class Search:
    """Trials narrow the gap between the recommended q and the lowest failure, so none recurs.

    ``sweep`` has each archetype's strength at each q of the grid, or why it has no design there.
    """

    def __init__(
        self, settings: QSearch, sweep: Sequence[SweepRow], imported: Sequence[str] = ()
    ) -> None:
        self.settings, self.imported = settings, imported
        self.failures = {row["q"]: row for row in sweep if row["failure"]}
        self.strengths: dict[float, dict[str, float]] = {}
        first_use: dict[tuple[str, str], float] = {}
        for row in sorted(sweep, key=lambda row: row["q"]):
            if row["q"] not in self.failures:
                # Where a system gives no strength, each new model is taken to be weaker.
                since = first_use.setdefault(
                    (row["archetype"], row.get("model_digest") or ""), row["q"]
                )
                self.strengths.setdefault(row["q"], {})[row["archetype"]] = (
                    row["strength"] or 1 / since
                )

    def after(self, trials: Sequence[TrialRow]) -> float | Stop:
        """The next trial q, or why there is none."""
        if not trials:
            return self.settings.start
        last = trials[-1]
        wanted = last.get("q_next") or last["q"]
        if last["withheld"]:
            return Stop("withheld", f"No verdict on q = {last['q']:g}: {last['withheld']}")
        passed, failed = recommended(trials) or 0.0, _lowest_failure(trials)
        between = [q for q in self.settings.grid() if passed < q < failed]
        if self.imported and between:
            return self._ask_for_redesign(_nearest(between, wanted))
        if self.imported:
            return _closed(passed, failed)
        designed = [q for q in between if q in self.strengths]
        useful = [q for q in designed if self._governs(q, passed, failed)]
        useful = self._unverified_below(passed, trials) or useful
        if not useful:
            return self._dead_end(passed, failed, between, designed)
        if len(trials) >= self.settings.max_iterations:
            return Stop(
                "out_of_iterations",
                f"The search used its last trial with {_span(useful)} still open. "
                "Raise q.max_iterations to go on; finished runs are kept.",
                _nearest(useful, wanted),
            )
        return _nearest(useful, wanted)

    def _ask_for_redesign(self, q: float) -> Stop:
        return Stop(
            "imported",
            f"Try q = {q:g} next. seisq cannot redesign {', '.join(self.imported)}: design and "
            "analyse for that q, and import the runs with q.start set to it.",
            q,
        )

    def _unverified_below(self, passed: float, trials: Sequence[TrialRow]) -> list[float]:
        """A code's q is an upper limit, so a designer may take any weaker design below it."""
        verified = [trial["q"] for trial in trials if trial["passed"] and trial["q"] <= passed]
        found = set()
        for name in self.strengths.get(passed, ()):
            own = {q: row[name] for q, row in sorted(self.strengths.items())}
            weakest = min((q for q in own if q <= passed), key=own.__getitem__)
            if own[weakest] < _NEARLY_AS_STRONG * min(own[q] for q in verified):
                found.add(weakest)
        return sorted(found)

    def _weaker(self, q: float, other: float) -> bool:
        """Whether some archetype is weaker at q than at the other."""
        theirs = self.strengths[other]
        return any(mine < theirs[name] * (1 - 1e-9) for name, mine in self.strengths[q].items())

    def _governs(self, q: float, passed: float, failed: float) -> bool:
        if not passed and not any(self._weaker(failed, low) for low in self.strengths if low <= q):
            return False
        return q <= self.weakest_at()

    def weakest_at(self) -> float:
        """The q above which no archetype becomes weaker than it has been."""
        grid = sorted(self.strengths)
        return max(q for q in grid if all(self._weaker(q, low) for low in grid if low < q))

    def _dead_end(
        self, passed: float, failed: float, between: list[float], designed: list[float]
    ) -> Stop:
        if passed and (designed or passed > self.weakest_at()):
            return Stop(
                "not_governing",
                f"Above q = {self.weakest_at():g} the behaviour factor no longer governs the "
                "design: no archetype becomes weaker, so a pass there would say nothing about q.",
            )
        if designed:
            return Stop(
                "not_governing",
                f"q does not govern the design: no q below {failed:g} makes an archetype stronger.",
            )
        if between:
            blocked = self.failures[between[0] if passed else between[-1]]
            return Stop("no_design", f"Archetype {blocked['archetype']} has {blocked['failure']}")
        return _closed(passed, failed)


def _closed(passed: float, failed: float) -> Stop:
    if passed and failed < math.inf:
        return Stop("bracketed", f"q = {passed:g} passes and q = {failed:g} fails.")
    if passed:
        return Stop("at_bound", f"q = {passed:g} passes, and q.max allows no larger one.")
    return Stop("at_bound", f"q = {failed:g} fails, and q.min allows no smaller one.")


def _nearest(values: list[float], wanted: float) -> float:
    return min(values, key=lambda q: (round(abs(q - wanted), 9), q))


def recommended(trials: Sequence[TrialRow]) -> float | None:
    """The largest q that was verified, with no failure below it."""
    ceiling = _lowest_failure(trials)
    return max((t["q"] for t in trials if t["passed"] and t["q"] < ceiling), default=None)


def _lowest_failure(trials: Sequence[TrialRow]) -> float:
    return min((trial["q"] for trial in trials if trial["passed"] is False), default=math.inf)


def _span(values: list[float]) -> str:
    return f"q = {values[0]:g}" + (f" to {values[-1]:g}" if len(values) > 1 else "")
