"""The tables of the selections, which were made and stored as the workflow was laid out."""

from __future__ import annotations

from typing_extensions import TypedDict

from seisq.methods.selection.rows import SELECTION, SELECTION_FIT, SELECTION_SPECTRA
from seisq.parsing.errors import InputError
from seisq.storage.job import Job
from seisq.storage.store import SETTLED


class Settings(TypedDict):
    fingerprint: str


def run(settings: Settings, job: Job) -> None:
    stored = SETTLED.find(settings["fingerprint"])
    if stored is None:
        raise InputError("the stored selection has gone. Run again.")
    job.write(SELECTION, stored["selected"])
    job.write(SELECTION_FIT, stored["fits"])
    job.write(SELECTION_SPECTRA, stored["spectra"])
