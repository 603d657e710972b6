"""The tables of all trials, and the conclusion."""

from __future__ import annotations

from statistics import fmean

from typing_extensions import TypedDict

from seisq.risk.search import Rules, Search, Stop
from seisq.storage.job import Job
from seisq.storage.rows import (
    BEHAVIOUR_FACTOR,
    GATHERED,
    STATIC,
    SWEEP,
    TRIALS,
    VERIFICATION,
    BehaviourFactorRow,
)
from seisq.study.model import Study


class Settings(TypedDict):
    study: Study


def run(settings: Settings, job: Job) -> None:
    for table in GATHERED:
        job.gather(table)
    if not (trials := job.read(TRIALS)):
        job.write(BEHAVIOUR_FACTOR, [])
        return
    static, checks = job.read(STATIC), job.read(VERIFICATION)
    search = Search(Rules.of(settings["study"]), job.read(SWEEP), trials, checks)
    stop, (unit, low, high) = search.next(), search.unit_margin()
    assert isinstance(stop, Stop), "the workflow gathers only once the search has stopped"
    rows = []
    for number, trial in enumerate(trials, start=1):
        q = trial["q"]
        overstrengths = [row["overstrength"] or 0.0 for row in static if row["q"] == q]
        overstrength = fmean(overstrengths) if overstrengths and all(overstrengths) else None
        margins = [c["margin_ratio"] for c in checks if c["q"] == q and c["method"] == "numerical"]
        summary: BehaviourFactorRow = {
            "trial": number,
            "recommended": q == search.recommended,
            "not_recommended": search.objection(q),
            "overstrength": overstrength,
            "q_without_overstrength": overstrength and q / overstrength,
            "min_margin_ratio": None if None in margins else min(own or 0.0 for own in margins),
            "stop_reason": stop.reason,
            "explanation": stop.explanation,
            "q_to_try": stop.q_to_try,
            "q_at_unit_margin": unit,
            "q_at_unit_margin_low": low,
            "q_at_unit_margin_high": high,
        }
        rows.append(BEHAVIOUR_FACTOR.pick(trial) | summary)
    job.write(BEHAVIOUR_FACTOR, rows)
