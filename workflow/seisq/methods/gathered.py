"""The gathered results of a study, design by design, for the steps that assess them."""

from __future__ import annotations

from collections import defaultdict

from seisq.hazard.curve import HazardCurve
from seisq.hazard.site import from_rows
from seisq.storage.job import Job
from seisq.storage.rows import HAZARD, MODELS, RUNS, STATIC, RunRow
from seisq.study.model import Study

DesignKey = tuple[str, float]
TABLES = (RUNS, MODELS, STATIC, HAZARD)


class Gathered:
    def __init__(self, study: Study, job: Job) -> None:
        self.study = study
        self.runs: dict[DesignKey, list[RunRow]] = defaultdict(list)
        for run in job.read(RUNS):
            self.runs[run["archetype"], run["q"]].append(run)
        self.models = {(row["archetype"], row["q"]): row for row in job.read(MODELS)}
        self._periods = {(row["archetype"], row["q"]): row["period"] for row in job.read(STATIC)}
        self._sites = from_rows(job.read(HAZARD))

    def hazards(self, key: DesignKey) -> dict[str, HazardCurve]:
        analysed = {key[0]: self._periods[key]} if key in self._periods else {}
        period, measure = self.study.first_period(key[0], analysed), self.study.intensity_measure
        return {name: site.curve(measure, period) for name, site in self._sites.items()}
