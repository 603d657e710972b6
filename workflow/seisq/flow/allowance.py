"""The memory and time that a job asks SLURM for. Both double with each retry."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from seisq.flow.wiring import Flow

# Other nodes are slower, a record's runs scatter, and a design for another q may be stiffer.
_SAFETY = 3.0
# The executor starts two Snakemakes in each job, and each reads the study.
_START_MINUTES = 5.0
_SNAKEMAKE_MB = 600.0
_PUSHOVER_IN_RUNS = 10
_JOB_MB_WITHOUT_ESTIMATE = 1000.0


class Allowance:
    """Only the Snakemake that submits jobs needs one. Elsewhere the rules ask for nothing."""

    def __init__(self, flow: Flow, *, submitting: bool) -> None:
        self.flow, self.submitting, self.ledger = flow, submitting, None
        self.notices: list[str] = []
        if submitting:
            # Slow to import, and every job on the cluster imports this module twice.
            from seisq.flow.ledger import ledger_of_last

            try:
                self.ledger = ledger_of_last(flow, flow.trials_so_far()[0])
            except Exception as error:
                # An estimate must never end a study.
                self.notices.append(
                    f"no cost can be estimated ({error!r}), so jobs ask for ida.time_limit a run."
                )

    def seconds(self, wildcards: Any) -> float:
        """The estimate for an IDA job, or for a pushover, which has no record."""
        keys, flow, runs = dict(wildcards.items()), self.flow, _PUSHOVER_IN_RUNS
        if "run" in keys:
            runs = int(keys["run"]) - flow.batch_start(int(keys["run"]))
        if not self.ledger:
            return runs * flow.study.ida.time_limit / _SAFETY
        record = keys.get("record") or next(iter(flow.series[keys["archetype"]]))
        return runs * self.ledger.run_seconds(keys["archetype"], record)

    def runtime(self, wildcards: Any, attempt: int) -> int:
        minutes = _START_MINUTES + _SAFETY * self.seconds(wildcards) / 60
        return int(math.ceil(minutes) * 2 ** (attempt - 1))

    def mem_mb(self, wildcards: Any, attempt: int) -> int:
        job = _JOB_MB_WITHOUT_ESTIMATE
        if self.ledger:
            job = self.ledger.accounts[wildcards.archetype].size.job_bytes / 1e6
        return int(100 * math.ceil((_SNAKEMAKE_MB + 1.5 * job) / 100) * 2 ** (attempt - 1))

    @property
    def resources(self) -> dict[str, Callable[[Any, int], int]]:
        return {"runtime": self.runtime, "mem_mb": self.mem_mb} if self.submitting else {}
