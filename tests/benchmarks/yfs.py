"""A YFS chart of 20 strengths and 50 ductilities: make benchmark-yfs."""

import time

import numpy as np

from seisq.hazard.site import load_site
from seisq.methods.yfs.relations import DirectIda, Regression
from seisq.methods.yfs.spectra import Spectra
from seisq.motions.library import select
from seisq.study.backbone import Backbone
from seisq.study.records import Records
from seisq.study.sites import Site


def main():
    site, records = load_site("athens", Site(hazard="builtin:athens"), None), select(Records())
    degrading = Backbone(capping=3, softening=0.2, hysteresis="pinching")
    for name, relation in (
        ("regression", Regression(Backbone(), 0.05)),
        (f"IDA of {len(records)} records, elastoplastic", DirectIda(Backbone(), 0.05, records, 2)),
        (f"IDA of {len(records)} records, degrading", DirectIda(degrading, 0.05, records, 2)),
    ):
        spectra, started = Spectra(site, relation, 0.04), time.monotonic()
        for cy in np.linspace(0.05, 1, 20):
            spectra.rates(cy, np.linspace(0.16, 8, 50), 0.3, "mean")
        print(f"YFS chart by {name}: {time.monotonic() - started:.3f} s")


if __name__ == "__main__":
    main()
