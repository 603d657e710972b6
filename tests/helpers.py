"""What several test files need."""

import numpy as np

from seisq import systems
from seisq.hazard.curve import HazardCurve
from seisq.hazard.site import load_site
from seisq.methods import validate
from seisq.study.base import DesignBasis
from seisq.study.measure import IntensityMeasure
from seisq.study.sites import Site

MINIMAL = {
    "name": "test",
    "sites": {"athens": {"hazard": "builtin:athens"}},
    "archetypes": {"x3": {"system": "x_braced", "storeys": 3}},
}


def study(**changes):
    return validate(MINIMAL | changes)


def x_braced(q=4.0, basis=None, **keys):
    archetype = systems.SETTINGS["x_braced"](system="x_braced", **{"storeys": 3} | keys)
    return systems.design(archetype, DesignBasis(**{"ground": "B"} | (basis or {})), q)


def avgsa_hazard(site):
    return load_site(site, Site(hazard=f"builtin:{site}"), IntensityMeasure()).curves["AvgSA"]


def power_law(k0=1e-4, k=2.5, points=10):
    levels = np.geomspace(0.02, 3, points)
    return HazardCurve(levels, k0 * levels**-k)


def run(im, outcome="completed", drift=0.0, **columns):
    return {"im": im, "outcome": outcome, "max_drift": drift, **columns}
