"""Constants that convert to SI."""

GRAVITY = 9.80665
MM = 1e-3
KPA = 1e3
MPA = 1e6

IN_G = {
    "g": 1.0,
    "m/s2": 1 / GRAVITY,
    "cm/s2": 0.01 / GRAVITY,
    "mm/s2": 0.001 / GRAVITY,
    "in/s2": 0.0254 / GRAVITY,
    "ft/s2": 0.3048 / GRAVITY,
}
IN_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
IN_NEWTONS = {"N": 1.0, "kN": 1e3, "MN": 1e6, "lbf": 4.4482216, "kip": 4448.2216}
