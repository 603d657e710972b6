"""The verdict on one trial q."""

from __future__ import annotations

from typing_extensions import TypedDict

from seisq.hazard.site import from_rows
from seisq.ida.capacity import of_pairs
from seisq.report.verdict import trial_line
from seisq.risk.verification import Evidence, verify
from seisq.storage.job import Job
from seisq.storage.rows import (
    DEAGGREGATION,
    DISPERSIONS,
    HAZARD,
    MODELS,
    RUNS,
    STATIC,
    TRIALS,
    VERIFICATION,
)
from seisq.study.model import Study


class Settings(TypedDict):
    study: Study
    q: float
    pairs: list[str] | None
    fingerprint: str


def run(settings: Settings, job: Job) -> None:
    study, q, every = settings["study"], settings["q"], of_pairs(job.read(RUNS), settings["pairs"])
    runs = {name: [run for run in every if run["archetype"] == name] for name in study.archetypes}
    models = job.read(MODELS)
    evidence = Evidence(
        runs,
        from_rows(job.read(HAZARD)),
        {row["archetype"]: row["period"] for row in job.read(STATIC)},
        [row["archetype"] for row in models if row["steel_mass"]],
        {row["archetype"]: row["beta_c"] for row in models},
        {(row["archetype"], row["limit_state"]): row["beta"] for row in job.read(DISPERSIONS)},
        [row["archetype"] for row in models if row["ignores_q"]],
    )
    result = verify(study, q, evidence)
    job.write(VERIFICATION, result.checks)
    job.write(DEAGGREGATION, result.deaggregation)
    job.write(TRIALS, [result.trial | {"fingerprint": settings["fingerprint"]}])
    job.say(trial_line(result.trial))
