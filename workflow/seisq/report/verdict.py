"""The conclusion in a few sentences, for the terminal and the report alike."""

from __future__ import annotations

from collections.abc import Sequence

from seisq.storage.rows import BehaviourFactorRow


def headline(trials: Sequence[BehaviourFactorRow]) -> str:
    best = next((trial for trial in trials if trial["recommended"]), None)
    if best and best["stop_reason"] == "not_governing":
        return f"Verdict: q = {best['q']:g} is verified, but q no longer governs the design."
    if best:
        return f"Verdict: q = {best['q']:g} is verified, and recommended."
    if trials[-1]["withheld"]:
        return "Verdict withheld: no q is verified."
    tried = ", ".join(f"{trial['q']:g}" for trial in trials if not trial["passed"])
    return f"Verdict: no q is verified. The risk target is missed at q = {tried}."


def focus(trials: Sequence[BehaviourFactorRow]) -> BehaviourFactorRow:
    """The trial that a report is about: the recommended one, or else the last."""
    return next((trial for trial in trials if trial["recommended"]), trials[-1])
