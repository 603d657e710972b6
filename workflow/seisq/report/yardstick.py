"""A study's margins beside those that the systems of EN 1998-1 have at the code's own q."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from seisq.report.results import Results, as_rows
from seisq.report.style import colours, legible, margin_axis, margin_panels, marks
from seisq.storage.bundle import YARDSTICK
from seisq.storage.rows import VerificationRow
from seisq.study.base import DesignBasis
from seisq.study.measure import IntensityMeasure
from seisq.study.model import Study

# Margins that agree in these are for the same site and target.
TERMS = ["hazard", "demand", "allowed_rate", "confidence"]
MARGINS = ["beta_u", "margin_ratio", "margin_low", "margin_high"]
REFERENCE_DESIGN = DesignBasis(ag=0.30, ground="A", ductility_class="DCH")
# They are matched by equality, and pandas's own parser may be off in the last digit.
_EXACT = {"allowed_rate": float, "confidence": float}
_OURS = "This study"


def with_terms(study: Study, checks: pd.DataFrame) -> pd.DataFrame:
    """The checks at shipped sites, of limit states that mean the same for every archetype."""
    sites = [(name, own.hazard) for name, own in study.sites.items() if own.shipped]
    rows = []
    for name, state in study.limit_states.items():
        (demand, _), *others = {study.thresholds(own)[name] for own in study.archetypes}
        # So that a rate typed to three figures is the same target.
        rate = float(f"{state.allowed_rate:.3g}")
        target = demand, rate, state.confidence or study.confidence
        rows += [(site, name, hazard, *target) for site, hazard in sites if not others]
    terms = pd.DataFrame(rows, columns=["site", "limit_state", *TERMS])
    return checks[checks.method == "numerical"].merge(terms)


@dataclass(frozen=True)
class Yardstick:
    """``margins`` has the study's and then the code's systems', under the study's names."""

    margins: pd.DataFrame
    differences: list[str]

    @classmethod
    def of(cls, results: Results) -> Yardstick | None:
        """None without margins that stand, or without a site and target in common."""
        if not results.trials or (results.focus["withheld"] and results.is_about_q):
            return None
        ours = with_terms(results.study, results.at_focus("verification"))
        if (ours := ours.dropna(subset="margin_ratio")).empty:
            return None
        names = ours[["site", "limit_state", *TERMS]].drop_duplicates()
        theirs = names.merge(pd.read_csv(YARDSTICK, converters=_EXACT))
        if theirs.empty:
            return None
        ours = ours.merge(theirs[TERMS].drop_duplicates())
        label = f"{_OURS}, q = {results.focus['q']:g}" if results.is_about_q else _OURS
        columns = ["system", "site", "limit_state", "archetype", *MARGINS]
        labels = [f"{row.system}, q = {row.q:g}" for row in theirs.itertuples()]
        both = ours.assign(system=label)[columns], theirs.assign(system=labels)[columns]
        return cls(pd.concat(both, ignore_index=True), list(_differences(results, *both)))

    @property
    def systems(self) -> list[str]:
        return list(self.margins.system.unique())

    def smallest(self) -> Iterator[tuple[str, str, list[VerificationRow]]]:
        """For each limit state and site, each system's check with the smallest margin."""
        for (state, site), own in self.margins.groupby(["limit_state", "site"], sort=False):
            worst = own.loc[own.groupby("system", sort=False).margin_ratio.idxmin()]
            yield str(state), str(site), as_rows(worst)

    def figure(self, study: Study) -> Figure:
        sites, rows = self.margins.site.unique(), {own: n for n, own in enumerate(self.systems)}
        figure, axes = margin_panels(sites, rows, row_height=0.4)
        shown = set(self.margins.limit_state)
        palette = {own: hue for own, hue in colours(study.limit_states).items() if own in shown}
        for panel, site in zip(axes, sites, strict=True):
            within = margin_axis(panel, self.margins.margin_ratio)
            for state, colour, offset, marker in marks(palette):
                own = self.margins[
                    (self.margins.site == site) & (self.margins.limit_state == state)
                ]
                at = own.margin_ratio.clip(*within), own.system.map(rows) + offset
                panel.plot(*at, marker, ms=4, alpha=0.7, color=colour, label=legible(state))
        figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=6)
        return figure


def _differences(results: Results, ours: pd.DataFrame, theirs: pd.DataFrame) -> Iterator[str]:
    """What else moves a margin, and is not the system's doing."""
    study = results.study
    spectra = {own.basis(study.design).spectrum for own in study.archetypes.values()}
    if not results.uses_code_spectrum:
        yield "a design action that seisq does not know"
    elif spectra != {REFERENCE_DESIGN.spectrum}:
        yield "another design action"
    if study.intensity_measure.periods_for(0.0) != IntensityMeasure().periods_for(0.0):
        yield "another intensity measure"
    if study.records.source != "builtin:p695-far-field" or study.needs.record_sets:
        yield "other records"
    if study.fragility != "lognormal":
        yield "empirical fragilities"
    if any(study.limit_states[name].added_dispersion for name in ours.limit_state):
        yield "added dispersion"
    both = ours.merge(theirs, on=["site", "limit_state"])
    if not np.allclose(both.beta_u_x, both.beta_u_y):
        yield "another βU"
