"""How far the evidence carries a trial q. ``passed`` is the paper's test, and no more."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from seisq.hazard.curve import Array
from seisq.risk import jackknife, rates
from seisq.risk.acceptance import Acceptance, Cases
from seisq.risk.action import Action
from seisq.risk.checks import Check
from seisq.storage.rows import TrialRow
from seisq.study.model import ENOUGH_ARCHETYPES, ENOUGH_PAIRS, Study

# A wrong rejection costs steel, and a wrong pass lives. So a rejection takes less evidence.
_REJECTED_BELOW = 0.10
_MOST_PAIRS = 500
_OUTSIDE_SHARE = 0.5


@dataclass(frozen=True)
class Doubt:
    text: str
    remedy: str


def withheld(objections: Sequence[Doubt]) -> TrialRow:
    text = " ".join(own.text for own in objections)
    remedy = " ".join(dict.fromkeys(own.remedy for own in objections))
    doubt = text[0].upper() + text[1:]
    return {"standing": "withheld", "withheld": text, "doubt": doubt, "remedy": remedy}


def _low_by(check: Check) -> float:
    row = check.numerical
    return 1 - (1 - (row.get("coarse_levels") or 0.0)) * (1 - (row.get("coarse_periods") or 0.0))


class Trial:
    """``checks`` are by archetype, then site, then limit state."""

    def __init__(self, study: Study, checks: Sequence[Check]) -> None:
        self.study, self.checks, self.rule = study, checks, Acceptance.of(study)
        self.shape = len(study.archetypes), len(study.sites), len(study.limit_states)
        self.margins = self._each(lambda own: own.margin)
        self.passed = bool(self.rule.passes(self.margins))
        self.required = np.broadcast_to(self.rule.required(self.margins)[..., None], self.shape)

    def _each(self, value: Callable[[Check], float]) -> Array:
        return np.reshape([value(own) for own in self.checks], self.shape)

    @property
    def hinges(self) -> bool:
        readings = np.array([own.readings for own in self.checks]).T.reshape(2, *self.shape)
        fitted = not np.isnan(self.margins).any()
        return fitted and bool((self.rule.passes(readings) != self.passed).any())

    @property
    def excused(self) -> Cases:
        return np.asarray((self.margins < 1) & (self.margins >= self.required))

    def _suggested_q(self) -> float:
        def at(target: float) -> Array:
            return self._each(
                lambda own: rates.next_q(
                    own.numerical["q"], own.margin / target, own.numerical["hazard_slope"] or 0.0
                )
            )

        return self.rule.suggested_q(at(1.0), at(max(self.rule.floor, 1e-6)), self.study.q)

    def _pairs_needed(self) -> int | None:
        """To pass, every check must be sure. To fail, one is enough."""
        needed = []
        for own, target in zip(self.checks, np.maximum(self.required, 1e-6).flat, strict=True):
            assert own.estimate
            if (own.margin >= target) == self.passed:
                needed.append(own.estimate.pairs_to_clear(target, _MOST_PAIRS) or math.inf)
        count = (max if self.passed else min)(needed, default=math.inf)
        return None if math.isinf(count) else int(count)

    def _sampling(self, pairs: int, needed: int | None) -> Doubt:
        lower = "a stronger design" if self.study.sized else "a lower q"
        remedy = f"The margin is too near its limit for any practical set of records. Take {lower}."
        if needed:
            remedy = (
                f"If the margins hold, about {needed} pairs would settle it: {needed - pairs} more."
            )
        return Doubt(f"Other records than these {pairs} pairs could reverse it.", remedy)

    def _reservations(self, pairs: int, actions: Sequence[Action]) -> Iterator[Doubt]:
        """What keeps a sure pass from being verified, the gravest first."""
        if flattering := [own for own in actions if own.flatters]:
            worst = max(flattering, key=lambda own: own.ratio or 0.0)
            yield Doubt(worst.sentence, "Design for the hazard and the ground of the sites.")
        if pairs < ENOUGH_PAIRS:
            yield Doubt(
                f"{pairs} pairs of records are few, and may not be typical.",
                f"Use {ENOUGH_PAIRS} pairs or more: {ENOUGH_PAIRS - pairs} more.",
            )
        if (count := len(self.study.archetypes)) < ENOUGH_ARCHETYPES and not self.study.sized:
            yield Doubt(
                f"Other buildings could fail: the study has {count} of the {ENOUGH_ARCHETYPES} to "
                "20 archetypes that the procedure asks for.",
                f"Add {ENOUGH_ARCHETYPES - count} archetypes or more.",
            )
        shares = self._each(lambda own: own.numerical["outside_share"] or 0.0)
        if (near := shares[self.margins < 10]).size and near.max() > _OUTSIDE_SHARE:
            yield Doubt(
                f"Up to {near.max():.0%} of a rate comes from beyond the ends of a hazard curve.",
                "Bring hazard over a wider range of intensities.",
            )

    def judged(self, actions: Sequence[Action]) -> TrialRow:
        estimates = [own.estimate for own in self.checks if own.estimate]
        pairs, needed = min(own.pairs for own in estimates), None
        draws = jackknife.draws(estimates, self.study.resamples).reshape(-1, *self.shape)
        over_required = self.margins / np.maximum(self.required, 1e-6)
        governing = self.checks[int(over_required.argmin())]
        # Without exceptions no draw is needed to bound it, and one check has it exactly.
        bound = 1.0 if self.study.exceptions else min(own.pass_probability for own in estimates)
        probability = float(self.rule.passes(draws).mean()) if len(estimates) > 1 else bound
        probability, low_by = min(probability, bound), self._each(_low_by)
        corrected = min(
            float(self.rule.passes(draws * (1 - low_by)).mean() - self.rule.passes(draws).mean()), 0
        )

        doubts: list[Doubt] = []
        if not self.passed and probability < _REJECTED_BELOW:
            standing = "rejected"
        elif not self.passed or probability < jackknife.SURE:
            standing, needed = "too_close", self._pairs_needed()
            doubts = [self._sampling(pairs, needed)]
        elif probability + corrected < jackknife.SURE and low_by.max() > 0.02:
            text = f"The hazard is so coarse that rates may be {low_by.max():.0%} too low."
            standing, doubts = "too_close", [Doubt(text, "Bring more levels or periods.")]
        else:
            doubts = list(self._reservations(pairs, actions))
            standing = "indicative" if doubts else "verified"
        return {
            "standing": standing,
            "passed": self.passed,
            "pass_probability": probability,
            "q_next": self._suggested_q(),
            "margin_ratio": governing.margin,
            "margin_low": governing.numerical["margin_low"],
            "margin_high": governing.numerical["margin_high"],
            "governed_by": governing.name,
            "pairs_needed": needed,
            "doubt": doubts[0].text if doubts else None,
            "remedy": " ".join(own.remedy for own in doubts) or None,
        }
