"""The tables of Yield Frequency Spectra."""

from typing_extensions import TypedDict

from seisq.storage.columns import G, Kilograms, Metres, Newtons, PerYear, Seconds, Years
from seisq.storage.tables import Table


class StrengthRow(TypedDict, total=False):
    site: str
    objective: str
    ductility: float
    probability: float
    confidence: float | None
    beta_u: float
    yield_displacement: Metres
    method: str
    cy: G | None
    period: Seconds | None
    governs: bool
    upper_bound: bool
    years: Years
    rate: PerYear
    yield_shear_ratio: float | None
    design_shear_ratio: float | None
    design_shear: Newtons | None
    note: str


class ContourRow(TypedDict, total=False):
    site: str
    confidence: float | None
    cy: G
    period: Seconds
    ductility: float
    rate: PerYear


class SensitivityRow(TypedDict, total=False):
    site: str
    objective: str
    yield_displacement: Metres
    yield_drift: float | None
    cy: G | None
    cy_closed_form: G | None
    upper_bound: bool
    governs: bool


class UniformHazardRow(TypedDict, total=False):
    site: str
    objective: str
    rate: PerYear
    period: Seconds
    sa: G
    sa_damped: G


class SizingRow(TypedDict, total=False):
    archetype: str
    trial: int
    chosen: bool
    ag: G
    design_shear: Newtons | None
    yield_shear: Newtons
    steel_mass: Kilograms | None
    period: Seconds
    yield_displacement: Metres
    yield_drift: float
    participation: float
    distortion: float
    collapse_ductility: float
    cy: G
    cy_needed: G
    round: int | None
    objectives: list[str] | None
    tightening: list[float] | None
    ida_margins: list[float] | None
    outcome: str | None
    note: str | None


YFS = Table("yfs", StrengthRow)
YFS_CONTOURS = Table("yfs_contours", ContourRow)
YFS_SENSITIVITY = Table("yfs_sensitivity", SensitivityRow)
UNIFORM_HAZARD = Table("uniform_hazard", UniformHazardRow)
YFS_SIZING = Table("yfs_sizing", SizingRow)
