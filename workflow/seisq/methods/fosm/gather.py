"""The tables of all trials."""

from __future__ import annotations

from typing_extensions import TypedDict

from seisq.methods.fosm.rows import DAMAGE_FOSM, FOSM
from seisq.storage.job import Job


class Settings(TypedDict):
    """The parts decide everything."""


def run(_: Settings, job: Job) -> None:
    for table in (FOSM, DAMAGE_FOSM)[: len(job.outputs)]:
        job.gather(table)
