"""The tables of the risk-targeted q."""

from seisq.storage.columns import G, Newtons, OfDesign, PerYear, Seconds
from seisq.storage.tables import Table


class RiskTargetedRow(OfDesign, total=False):
    site: str
    period: Seconds
    target: PerYear
    basis: str
    r_s: float
    r_mu: float
    gamma_im: float
    q_t: float
    gamma_im_closed_form: float | None
    outside_share: float
    q_used: float | None
    leading: bool | None


class OscillatorRow(OfDesign, total=False):
    period: Seconds
    yield_shear: Newtons
    yield_drift: float
    cy: G
    hardening: float
    capping: float
    softening: float
    ductility: float
    hysteresis: str
    c1: float
    near_collapse_by: str


RISK_TARGETED = Table("risk_targeted", RiskTargetedRow)
RISK_TARGETED_CURVES = Table("risk_targeted_curves", RiskTargetedRow)
OSCILLATORS = Table("oscillators", OscillatorRow)
