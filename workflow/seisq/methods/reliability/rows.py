"""The tables of reliability by failure mode."""

from seisq.storage.columns import G, Kilograms, OfDesign, PerYear, Years
from seisq.storage.tables import Table


class RateRow(OfDesign, total=False):
    site: str
    demand: str
    storey: int | None
    method: str
    maf: PerYear
    return_period: Years
    outside_share: float | None
    note: str


class GoverningRow(OfDesign, total=False):
    site: str
    demand: str
    storey: int | None
    return_period: Years
    return_period_any: Years
    return_period_collapse: Years
    steel_mass: Kilograms | None
    reference: str | None
    relative_mass: float | None
    relative_cost: float | None
    runs: int
    unresolved: int


class DemandFitRow(OfDesign, total=False):
    demand: str
    storey: int | None
    start: G
    end: G
    a: float
    b: float
    beta: float
    collapse_onset: G
    collapse_exponent: float


class DemandHazardRow(OfDesign, total=False):
    site: str
    demand: str
    storey: int | None
    value: float
    rate: PerYear


RELIABILITY = Table("reliability", RateRow)
RELIABILITY_DESIGNS = Table("reliability_designs", GoverningRow)
DEMAND_FITS = Table("demand_fits", DemandFitRow)
DEMAND_HAZARD = Table("demand_hazard", DemandHazardRow)
