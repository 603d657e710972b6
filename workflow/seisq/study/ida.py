"""The keys of the incremental dynamic analysis."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field, field_validator

from seisq.study.base import Drift, Number, Positive, Settings, Whole

_MOST_RUNS, _USUAL_RUNS = 14, 4
_NEAR_MISS = 0.02
# Two of these make the usual 20%, so that a closer hunt meets the stored runs.
HALF_BRACKET = 0.095445


class Ida(Settings):
    screening: bool = True
    """Leaves a trial q once its outcome is all but certain. The q that the verdict is about gets
    every record. Without it, every trial does."""
    runs: Whole | None = Field(None, ge=2, le=99)
    """Hunt and fill with this many runs for each record, for fuller curves. Without it, a hunt
    ends once it has enclosed the limit states, after about four."""
    stripes: list[Positive] | None = Field(None, min_length=2, max_length=99)
    """Fixed intensities, in g, in place of hunt and fill."""
    angles: list[Annotated[Number, Field(ge=0, lt=360)]] = Field(
        [0.0, 90.0], min_length=1, max_length=36
    )
    """For 3D models: each pair is run with its first component at these degrees from x."""
    runs_per_job: Whole | None = Field(None, ge=1)
    """Runs that one Snakemake job does. More saves start-up time, and changes no result. Without
    it, one if `runs` or `stripes` is given, and else all of a record."""
    runs_per_slurm_job: Whole | None = Field(None, ge=1)
    """The same on SLURM. Without it, one job does all runs of a record."""
    bracket: Number | None = Field(None, ge=0.01, le=0.5)
    """The hunt narrows the collapse intensity to this relative width. Without it, 0.2, or 0.1 if
    `runs` is given."""
    max_im: Positive = 10.0
    """The hunt goes no higher than this, in g."""
    collapse_drift: Drift = 0.1
    """Storey drift that counts as runaway, and ends a run."""
    step_divisor: Whole = Field(1, ge=1, le=8)
    """Divides the time step of every run, and multiplies the cost."""
    near_miss: Number | None = Field(None, ge=0, le=0.2)
    """The usual step understates peak forces by about 1%. So a run that stands with a column or
    other brittle member within this share of failing is repeated at half the step. Without it,
    0.02, or 0 if `runs`, `stripes` or `step_divisor` is given."""
    time_limit: Positive = 600.0
    """CPU seconds after which a run ends as `timed_out`."""
    energy_tolerance: Positive = 0.02
    """A 3D run whose energy is out of balance by a larger share is repeated at half the step."""
    max_unresolved: Number = Field(0.05, ge=0, le=1)
    """Share of an archetype's runs that may be unresolved before the verdict is withheld."""
    max_unresolved_records: Number = Field(0.1, ge=0, le=1)
    """The same for its records whose curves end with an unresolved run."""

    @field_validator("stripes", "angles")
    @classmethod
    def _ascending(cls, values: list[float] | None) -> list[float] | None:
        return sorted(set(values)) if values else None

    @property
    def is_lean(self) -> bool:
        """Whether a hunt ends as soon as it can."""
        return not (self.stripes or self.runs)

    @property
    def total(self) -> int:
        """The most runs that a record gets."""
        return len(self.stripes) if self.stripes else self.runs or _MOST_RUNS

    @property
    def usual(self) -> int:
        return _USUAL_RUNS if self.is_lean else self.total

    @property
    def width(self) -> float:
        return self.bracket or (0.2 if self.is_lean else 0.1)

    @property
    def repeats_within(self) -> float:
        usual = _NEAR_MISS if self.is_lean and self.step_divisor == 1 else 0.0
        return usual if self.near_miss is None else self.near_miss

    def batch(self, *, slurm: bool) -> int:
        if slurm:
            return self.runs_per_slurm_job or self.total
        return self.runs_per_job or (self.total if self.is_lean else 1)
