"""The tables of record selection."""

from typing import TypedDict

from seisq.storage.columns import G, Kilometres, OfDesign, Seconds, Years
from seisq.storage.tables import Table


class SelectedRow(TypedDict, total=False):
    selection: str
    record: str
    scale_factor: float | None
    epsilon: float | None
    eta: float | None
    pair: str
    magnitude: float | None
    rupture_distance: Kilometres | None
    epsilon_t1: float | None
    eta_t1: float | None


class FitRow(TypedDict, total=False):
    selection: str
    method: str
    return_period: Years
    measure: str
    level: G
    period: Seconds
    wanted: int
    pairs: int
    candidates: int
    mean_misfit: float
    dispersion_misfit: float
    target: float | None
    achieved: float | None
    scatter: float | None
    eta_coefficients: list[float]
    matched: bool


class SpectrumRow(TypedDict, total=False):
    selection: str
    pair: str | None
    periods: list[Seconds]
    sa: list[G]
    dispersion: list[float] | None


class SetFragilityRow(OfDesign, total=False):
    selection: str
    limit_state: str
    median: G | None
    beta: float | None
    records: int
    censored: int


class PairCapacityRow(OfDesign, total=False):
    limit_state: str
    pair: str
    im: G
    epsilon: float | None
    eta: float | None


class EffectRow(OfDesign, total=False):
    test: str
    limit_state: str | None
    indicator: str | None
    selection: str | None
    pairs: int
    correlation: float | None
    p_value: float | None
    dispersion: float | None


SELECTION = Table("selection", SelectedRow)
SELECTION_FIT = Table("selection_fit", FitRow)
SELECTION_SPECTRA = Table("selection_spectra", SpectrumRow)
SELECTION_FRAGILITY = Table("selection_fragility", SetFragilityRow)
SELECTION_CAPACITIES = Table("selection_capacities", PairCapacityRow)
SELECTION_TESTS = Table("selection_tests", EffectRow)
