"""The tables of the damage states."""

from seisq.storage.columns import G, OfDesign, Years
from seisq.storage.tables import Table


class StateFragilityRow(OfDesign, total=False):
    selection: str | None
    measure: str
    state: str
    median: G | None
    beta: float | None
    records: int
    censored: int
    median_with_brittle: G | None
    median_without_brittle: G | None
    coarse: int | None


class StateRow(OfDesign, total=False):
    site: str
    return_period: Years
    im: G
    selection: str | None
    measure: str
    state: str
    exceedance: float
    probability: float


DAMAGE_FRAGILITY = Table("damage_fragility", StateFragilityRow)
DAMAGE_STATES = Table("damage_states", StateRow)
