"""Step 7 for one trial q: rates, margins, their sampling uncertainty, and the verdict."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from seisq.hazard.curve import Array, HazardCurve
from seisq.ida.capacity import RESOLVED, Reading, by_record, first_crossing
from seisq.risk import rates
from seisq.risk.acceptance import accepted, resample_pairs, suggested_q
from seisq.risk.fragility import Sample
from seisq.storage.rows import DEAGGREGATION, DeaggregationRow, RunRow, TrialRow, VerificationRow
from seisq.study.limit_states import Threshold
from seisq.study.model import Study

_READINGS: tuple[Reading, ...] = ("collapse", "survival")
_INTERVAL = (5, 95)
_SMALLEST_RATE = 1e-30


@dataclass
class Verification:
    """The rows of the tables ``verification``, ``deaggregation`` and ``trials``."""

    checks: list[VerificationRow] = field(default_factory=list)
    deaggregation: list[DeaggregationRow] = field(default_factory=list)
    trial: TrialRow = field(default_factory=TrialRow)


class _Fragility:
    """One archetype's fragility for one limit state, under one reading of the unresolved runs."""

    def __init__(
        self,
        records: Sequence[list[RunRow]],
        threshold: Threshold,
        reading: Reading,
        weights: Array,
    ) -> None:
        """The first row of ``weights`` is the sample itself, and the others are resamples."""
        self.sample = Sample([first_crossing(runs, threshold, reading) for runs in records])
        self.weights = weights
        if self.sample.identifiable:
            self.medians, self.betas = self.sample.lognormal(weights)

    def rates(self, hazard: HazardCurve, shift: float, added: float, kind: str) -> Array:
        if not self.sample.identifiable:
            return np.full(len(self.weights), np.nan)
        if kind == "empirical":
            capacities, probabilities = self.sample.empirical(self.weights)
            found = rates.empirical_rate(hazard, shift * capacities, probabilities, added)
        else:
            found = rates.numerical_rate(hazard, shift * self.medians, np.hypot(self.betas, added))
        return np.maximum(found, _SMALLEST_RATE)


def verify(
    study: Study,
    q: float,
    runs: Mapping[str, Sequence[RunRow]],
    hazards: Mapping[tuple[str, str], HazardCurve],
    beta_c: Mapping[str, float | None],
    modelling: Mapping[tuple[str, str], float | None] | None = None,
) -> Verification:
    """``runs`` and ``beta_c`` are by archetype, and ``hazards`` by archetype and site.

    The ``modelling`` dispersion of an archetype and limit state joins its βU.
    """
    result = Verification()
    draws = resample_pairs([run["pair"] for own in runs.values() for run in own], study.resamples)
    shape = (len(study.archetypes), len(study.sites), len(study.limit_states))
    # Margins of the sample, then of each resample, then under each reading of unresolved runs.
    margins = np.full((1 + study.resamples + len(_READINGS), *shape), np.nan)
    suggestions = np.full(shape, np.nan)
    objections = []

    for a, archetype in enumerate(study.archetypes):
        records = list(by_record(runs[archetype]).values())
        weights = np.array([[1.0, *draws[record[0]["pair"]]] for record in records]).T
        objections += _too_many_unresolved(archetype, runs[archetype], study.ida.max_unresolved)
        unfitted = []
        for s, (name, threshold) in enumerate(study.thresholds(archetype).items()):
            fragilities = [_Fragility(records, threshold, "neither", weights)]
            fragilities += [_Fragility(records, threshold, way, weights[:1]) for way in _READINGS]
            if not fragilities[0].sample.identifiable:
                unfitted.append(name)
            added = (modelling or {}).get((archetype, name), 0.0)
            if added is None:
                objections.append(f"a varied model of {archetype} has no {name} fragility.")
            beta_u = study.limit_states[name].uncertainty(beta_c.get(archetype))
            for h, site in enumerate(study.sites):
                key: VerificationRow = {
                    "archetype": archetype,
                    "q": q,
                    "site": site,
                    "limit_state": name,
                }
                key["beta_u"] = math.hypot(beta_u, added or 0.0)
                margins[:, a, h, s], suggestions[a, h, s] = _check(
                    result, key, study, fragilities, hazards[archetype, site]
                )
        if unfitted:
            objections.append(
                f"fewer than two different {' or '.join(unfitted)} capacities were found for "
                f"{archetype}, so it has no fragility. Add runs or records, or widen the range of "
                "intensities."
            )

    every_run = [run for own in runs.values() for run in own]
    result.trial = {
        "q": q,
        "withheld": " ".join(objections) or None,
        "runs": len(every_run),
        "unresolved": sum(run["outcome"] not in RESOLVED for run in every_run),
        "exceptions": int((margins[0] < 1).any(axis=-1).sum()),
        "verdict_hinges_on_unresolved": False,
    }
    if not objections:
        verdicts = accepted(margins, study.exceptions)
        result.trial |= {
            "passed": bool(verdicts[0]),
            "pass_probability": float(verdicts[1 : -len(_READINGS)].mean()),
            "q_next": suggested_q(suggestions, study.q),
            "verdict_hinges_on_unresolved": bool(
                (verdicts[-len(_READINGS) :] != verdicts[0]).any()
            ),
        }
    return result


def _too_many_unresolved(archetype: str, runs: Sequence[RunRow], allowed: float) -> list[str]:
    unresolved = sum(run["outcome"] not in RESOLVED for run in runs)
    if unresolved <= allowed * len(runs):
        return []
    return [
        f"{unresolved} of the {len(runs)} runs of {archetype} are unresolved, more than the "
        f"{100 * allowed:g}% that ida.max_unresolved allows."
    ]


def _check(
    result: Verification,
    key: VerificationRow,
    study: Study,
    fragilities: list[_Fragility],
    hazard: HazardCurve,
) -> tuple[Array, float]:
    """Adds the rows of one site, archetype and limit state. Returns its margins and next q."""
    state = study.limit_states[key["limit_state"]]
    confidence, added = state.confidence or study.confidence, state.added_dispersion
    limit, shift = state.allowed_rate, rates.confidence_shift(key["beta_u"], confidence)
    found = [fragility.rates(hazard, shift, added, study.fragility) for fragility in fragilities]
    margins = limit / np.concatenate(found)
    common = key | {"maf_limit": limit}
    fragility = fragilities[0]
    if not fragility.sample.identifiable:
        result.checks += [common | {"method": method} for method in ("numerical", "closed_form")]
        return margins, np.nan

    median, beta = float(fragility.medians[0]), float(np.hypot(fragility.betas[0], added))
    slope = rates.governing_slope(hazard, shift * median, beta)

    def row(method: str, margin: float) -> VerificationRow:
        return common | {
            "method": method,
            "maf": limit / margin,
            "margin_ratio": margin,
            "passed": margin >= 1,
            "q_next": rates.next_q(key["q"], margin, slope),
            "hazard_slope": slope,
        }

    low, high = np.percentile(margins[1 : -len(_READINGS)], _INTERVAL)
    numerical = row("numerical", float(margins[0])) | {
        "outside_share": rates.outside_share(hazard, shift * median, beta),
        "margin_low": low,
        "margin_high": high,
    }
    as_collapse, as_survival = (None if np.isnan(m) else m for m in margins[-len(_READINGS) :])
    numerical["margin_unresolved_collapse"] = as_collapse
    numerical["margin_unresolved_survival"] = as_survival
    closed = rates.closed_form_rate(hazard, median, beta, key["beta_u"], confidence)
    result.checks += [numerical, row("closed_form", limit / max(closed, _SMALLEST_RATE))]

    levels = shift * median * np.exp(np.linspace(-5 * beta, 3 * beta + 1.5, 81))
    shares = rates.share_below(hazard, shift * median, beta, levels)
    place = DEAGGREGATION.pick(key)
    result.deaggregation += [
        place | {"im": im, "share_below": share} for im, share in zip(levels, shares, strict=True)
    ]
    return margins, rates.next_q(key["q"], float(margins[0]), slope)
