"""One design's runs, gathered, with their capacities and fragilities."""

from __future__ import annotations

from dataclasses import asdict

import numpy as np
from typing_extensions import TypedDict

from seisq.ida.capacity import by_record, of_pairs
from seisq.risk.fragility import Sample, capacities_of, fitted
from seisq.storage.job import Job
from seisq.storage.rows import CAPACITIES, FRAGILITY, RUNS, CapacityRow, FragilityRow
from seisq.study.limit_states import Threshold


class Settings(TypedDict):
    thresholds: dict[str, Threshold]
    pairs: list[str] | None


def run(settings: Settings, job: Job) -> None:
    job.gather(RUNS)
    runs = of_pairs(RUNS.read(job.target(RUNS)), settings["pairs"])
    rows: list[CapacityRow] = []
    fits: list[FragilityRow] = []
    for name, threshold in settings["thresholds"].items():
        capacities = capacities_of(runs, threshold)
        ims, probabilities = Sample(capacities).empirical()
        steps = np.append(0.0, probabilities[0])
        for own, capacity in zip(by_record(runs).values(), capacities, strict=True):
            row = CAPACITIES.pick({**own[0], **asdict(capacity)})
            probability = steps[np.searchsorted(ims, capacity.im, side="right")]
            rows.append(row | {"limit_state": name, "probability": probability})
        fits.append({**FRAGILITY.pick(runs[0]), "limit_state": name, **fitted(capacities)})
    job.write(CAPACITIES, rows)
    job.write(FRAGILITY, fits)
