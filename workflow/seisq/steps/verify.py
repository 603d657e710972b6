"""The verdict on one trial q."""

from __future__ import annotations

from typing_extensions import TypedDict

from seisq.hazard.site import from_rows
from seisq.ida.capacity import of_pairs
from seisq.risk.verification import verify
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
    periods = {row["archetype"]: row["period"] for row in job.read(STATIC)}
    hazards = {
        (archetype, name): site.curve(
            study.intensity_measure, study.first_period(archetype, periods)
        )
        for name, site in from_rows(job.read(HAZARD)).items()
        for archetype in study.archetypes
    }
    scatter = {row["archetype"]: row["beta_c"] for row in job.read(MODELS)}
    added = {(row["archetype"], row["limit_state"]): row["beta"] for row in job.read(DISPERSIONS)}
    result = verify(study, q, runs, hazards, scatter, added)
    job.write(VERIFICATION, result.checks)
    job.write(DEAGGREGATION, result.deaggregation)
    job.write(TRIALS, [result.trial | {"fingerprint": settings["fingerprint"]}])

    if result.trial["withheld"]:
        job.say(f"q = {q:g}: no verdict, because {result.trial['withheld']}")
    else:
        margin = min(c["margin_ratio"] or 0.0 for c in result.checks if c["method"] == "numerical")
        verdict = "passes" if result.trial["passed"] else "fails"
        job.say(f"q = {q:g} {verdict}: the smallest margin ratio is {margin:.2f}")
