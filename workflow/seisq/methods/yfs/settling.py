"""The study that checks a sized frame: its strength, and its objectives as limit states."""

from __future__ import annotations

from typing import Any

from seisq.methods.inputs import Inputs
from seisq.methods.yfs.keys import Yfs
from seisq.methods.yfs.sizing import Sizing, Trial
from seisq.oscillator.built import THREADS, build


def sized(inputs: Inputs) -> dict[str, Any]:
    """The top-level ``keys`` that replace the study's, and the ``sizing`` table."""
    study, q, (name,) = inputs.study, inputs.study.q.start, inputs.study.analysed
    given = study.method(Yfs)
    sizing = Sizing(
        given, inputs.sites, inputs.motions, lambda ag: build(study, name, q, ag), THREADS
    )
    trials, chosen = sizing.run(study.archetypes[name].basis(study.design).ag)
    archetype = study.archetypes[name].model_dump(mode="json")
    keys = {
        "archetypes": {name: archetype | {"ag": chosen.ag, "drift_limits": {}}},
        "yfs": chosen.settings.model_dump(mode="json"),
        "limit_states": _limit_states(given, chosen),
        "q": {"start": q, "min": q, "max": q, "max_iterations": 1},
    }
    rows = [
        trial.row | {"archetype": name, "trial": number, "chosen": trial is chosen}
        for number, trial in enumerate(trials, start=1)
    ]
    return {"keys": keys, "sizing": rows}


def _limit_states(keys: Yfs, chosen: Trial) -> dict[str, Any]:
    """The objectives. A ductility becomes the storey drift at which the pushover has it."""
    settings, given, states = chosen.settings, keys.objectives, {}
    for name, own in settings.objectives.items():
        ductility, beta_u = settings.ductility(own), settings.beta_u_of(own)
        state: dict[str, Any] = {"rate": own.allowed_rate, "demand": "collapse"}
        if ductility < settings.backbone.collapse:
            drift = min(round(chosen.equivalent.storey_drift_at(ductility), 5), 0.25)
            state |= {"demand": "drift", "limit": given[name].drift or drift}
        mean = own.confidence == "mean"
        states[name] = state | {
            "confidence": 0.5 if mean else own.confidence,
            "beta_u": beta_u,
            "added_dispersion": (settings.beta_c**2 + mean * beta_u**2) ** 0.5,
        }
    return states
