"""Yield Frequency Spectra at every site."""

from __future__ import annotations

from typing_extensions import TypedDict

from seisq.hazard.site import from_rows
from seisq.methods.yfs.keys import Yfs
from seisq.methods.yfs.performance import Performance
from seisq.methods.yfs.relations import relation_for
from seisq.methods.yfs.rows import (
    UNIFORM_HAZARD,
    YFS,
    YFS_CONTOURS,
    YFS_SENSITIVITY,
    YFS_SIZING,
)
from seisq.storage.job import Job
from seisq.storage.rows import HAZARD, RECORDS


class Settings(TypedDict):
    keys: Yfs


def run(settings: Settings, job: Job) -> None:
    keys, sites = settings["keys"], from_rows(job.read(HAZARD)).values()
    found = Performance.of(keys, sites, relation_for(keys, job.read(RECORDS), job.threads))
    job.write(YFS, found.strengths)
    job.write(YFS_CONTOURS, found.contours)
    job.write(YFS_SENSITIVITY, found.sensitivity)
    job.write(UNIFORM_HAZARD, found.uniform_hazard)
    if not keys.size:
        job.write(YFS_SIZING, [])
