"""The tables of modelling uncertainty."""

from typing import TypedDict

from seisq.storage.columns import G, OfDesign
from seisq.storage.tables import Table


class _OfLimitState(OfDesign, total=False):
    limit_state: str


class _OfDamageState(OfDesign, total=False):
    measure: str
    state: str


class Effect(TypedDict, total=False):
    variable: str
    factor_low: float
    factor_high: float
    median: G | None
    median_low: G | None
    median_high: G | None
    beta: float | None
    beta_total: float | None
    runs: int
    unresolved: int
    energy_error: float | None


class FosmRow(_OfLimitState, Effect, total=False):
    pass


class DamageFosmRow(_OfDamageState, Effect, total=False):
    beta_records: float | None


FOSM = Table("fosm", FosmRow)
DAMAGE_FOSM = Table("damage_fosm", DamageFosmRow)
