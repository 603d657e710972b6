"""Every site's curves in one table."""

from __future__ import annotations

from typing_extensions import TypedDict

from seisq.hazard.site import load_site
from seisq.storage.job import Job
from seisq.storage.rows import HAZARD, HazardRow
from seisq.study.measure import IntensityMeasure
from seisq.study.sites import Site


class Settings(TypedDict):
    sites: dict[str, Site]
    measure: IntensityMeasure | None


def run(settings: Settings, job: Job) -> None:
    rows: list[HazardRow] = [
        {"site": name, "measure": key, "level": level, "rate": rate}
        for name, site in settings["sites"].items()
        for key, curve in load_site(name, site, settings["measure"]).curves.items()
        for level, rate in zip(curve.levels, curve.rates, strict=True)
    ]
    job.write(HAZARD, rows)
