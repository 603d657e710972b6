"""The risk-targeted q of every archetype at every site."""

from __future__ import annotations

from typing import cast

import numpy as np
from typing_extensions import TypedDict

from seisq.hazard.site import from_rows
from seisq.methods.risk_targeted.assessment import Assessment, ductility_factor
from seisq.methods.risk_targeted.keys import RiskTargeted
from seisq.methods.risk_targeted.rows import OSCILLATORS, RISK_TARGETED, RISK_TARGETED_CURVES
from seisq.oscillator.equivalent import Equivalent
from seisq.solver.model import Model
from seisq.storage.job import Job
from seisq.storage.rows import HAZARD, MODELS, MODES, PUSHOVER, RECORDS, STATIC
from seisq.study.backbone import Hysteresis
from seisq.study.model import Study

_CURVE_POINTS = 9


class Settings(TypedDict):
    study: Study


def run(settings: Settings, job: Job) -> None:
    study, sites, records = settings["study"], from_rows(job.read(HAZARD)), job.read(RECORDS)
    keys, modes, points = study.method(RiskTargeted), job.read(MODES), job.read(PUSHOVER)
    around = np.geomspace(min(keys.targets) / 2, 2 * max(keys.targets), _CURVE_POINTS).tolist()
    rows, curves, oscillators = [], [], []
    for design, static in zip(job.read(MODELS), job.read(STATIC), strict=True):
        name = design["archetype"]
        mode = next(m for m in modes if (m["archetype"], m["period"]) == (name, static["period"]))
        curve = [point for point in points if point["archetype"] == name]
        rule = keys.hysteresis or cast(Hysteresis, design["hysteresis"])
        own = Equivalent.of(curve, mode, static["weight"], rule)
        r_mu = ductility_factor(own, Model.from_json(design["model"]).damping, records, job.threads)
        basis = study.archetypes[name].basis(study.design)
        assessment = Assessment(own, r_mu, basis, design["q"], keys)
        oscillators.append(assessment.summary | {"archetype": name})
        for site in sites.values():
            rows += [row | {"archetype": name} for row in assessment.rows(site, keys.targets)]
            curves += [row | {"archetype": name} for row in assessment.rows(site, around)]
    job.write(RISK_TARGETED, rows)
    job.write(RISK_TARGETED_CURVES, curves)
    job.write(OSCILLATORS, oscillators)
