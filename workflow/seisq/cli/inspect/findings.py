"""For each kind of input: its numbers, its lines for the terminal, and what to draw of it."""

from __future__ import annotations

import math
from argparse import Namespace
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from pydantic import ValidationError

from seisq.hazard.disaggregation import read_disaggregations
from seisq.hazard.readers.headings import measure_in_name
from seisq.hazard.site import read_site
from seisq.ida.capacity import COLLAPSE, by_record
from seisq.ida.imported import read_results
from seisq.motions.collection import read_collection
from seisq.motions.library import read_source
from seisq.motions.metadata import Metadata
from seisq.motions.readers import read_motions
from seisq.motions.readers.motion import Hints
from seisq.parsing.columns import Said
from seisq.parsing.errors import InputError, listed
from seisq.report.sketch import Panel, Trace
from seisq.storage.bundle import BUILTIN
from seisq.storage.rows import RecordRow, RunRow
from seisq.study.model import Ida
from seisq.study.records import RecordSource
from seisq.study.sites import Site
from seisq.systems.devices.cyclic_file import read_specimen
from seisq.systems.imported import Imported
from seisq.systems.replay.specimens import read_tests

_TARGETS = {"10% in 50 years": -math.log(0.9) / 50, "2% in 50 years": -math.log(0.98) / 50}
_DRAWN_PERIODS = np.geomspace(0.05, 5, 60)
_MOST_DRAWN = 200


@dataclass(frozen=True)
class Finding:
    values: dict[str, Any]
    lines: list[str]
    notices: list[str]
    panels: Callable[[], list[Panel]]


def _used(used: dict[str, list[str]]) -> list[str]:
    return [f"  {role}: {listed(names, 8)}" for role, names in used.items()]


def _spectrum(acceleration: Any, dt: float, periods: Any) -> list[float]:
    # Slow to import, and most kinds need none.
    from seisq.motions.spectra import response_spectrum

    return list(map(float, response_spectrum(acceleration, dt, periods)))


def _spectra(series: list[tuple[str, Any, float]]) -> Panel:
    traces = [
        Trace(_DRAWN_PERIODS, _spectrum(values, dt, _DRAWN_PERIODS), name)
        for name, values, dt in series[:_MOST_DRAWN]
    ]
    return Panel("Period (s)", "Sa at 5% (g)", traces, log="xy")


def _record(options: Namespace, said: Said) -> Finding:
    if not all(0 <= period <= 100 for period in options.periods):
        raise InputError("--periods must lie between 0 and 100 s.")
    motions = read_motions(options.file, Hints(options.dt, options.units, options.column, said))
    found: list[dict[str, Any]] = [
        {
            "kind": "record",
            "format": motion.format,
            "event": motion.event,
            "station": motion.station,
            "direction": motion.direction,
            "vertical": motion.vertical,
            "points": len(motion.acceleration),
            "dt": motion.dt,
            "pga_g": motion.pga,
            "periods": options.periods,
            "sa_g": _spectrum(motion.acceleration, motion.dt, options.periods),
            "notices": motion.notices,
        }
        for motion in motions
    ]
    lines = []
    for one in found:
        about = ", ".join(filter(None, (one[key] for key in ("event", "station", "direction"))))
        lines += [
            f"Record ({one['format']}) {about}" + (", vertical" if one["vertical"] else ""),
            f"  {one['points']} points at {one['dt']:g} s, PGA {one['pga_g']:.4g} g",
            *(
                f"  Sa({t:g} s) = {sa:.4g} g"
                for t, sa in zip(one["periods"], one["sa_g"], strict=True)
            ),
        ]

    def panels() -> list[Panel]:
        series = [(own.direction, own.acceleration, own.dt) for own in motions]
        traces = [Trace(dt * np.arange(len(values)), values, name) for name, values, dt in series]
        return [Panel("Time (s)", "Acceleration (g)", traces), _spectra(series)]

    values = found[0] | ({"components": found} if len(found) > 1 else {})
    return Finding(values, lines, [notice for own in motions for notice in own.notices], panels)


def _records(options: Namespace, said: Said) -> Finding:
    records: list[RecordRow]
    if str(options.file).startswith(BUILTIN):
        records, notices = read_source(RecordSource(source=str(options.file)))
    else:
        hints = Hints(options.dt, options.units, options.column, said)
        own, notices = read_collection(options.file, hints, fewest=1)
        records = [*own]
    found = [
        {key: record.get(key) for key in ("record", "pair", "component", "dt")}
        | {
            "points": len(record["acceleration"]),
            "pga_g": float(np.abs(record["acceleration"]).max()),
        }
        for record in records
    ]
    sizes = Counter(Counter(record["pair"] for record in records).values())
    width = max(len(record["record"]) for record in records)
    lines = [
        f"{len(records)} records: {sizes[2]} pairs, and {sizes[1]} without a partner",
        *(
            f"  {own['record']:{width}}  {own['points']:6} points at {own['dt']:g} s, PGA "
            f"{own['pga_g']:.4g} g, pair {own['pair']}"
            for own in found
        ),
    ]
    series = [(own["record"], own["acceleration"], own["dt"]) for own in records]
    return Finding(
        {"records": found, "pairs": sizes[2]}, lines, notices, lambda: [_spectra(series)]
    )


def _site(options: Namespace, **keys: Any) -> Site:
    keys |= {
        key: getattr(options, key) for key in ("location", "quantity", "years", "units", "measure")
    }
    try:
        return Site(hazard=str(options.file), **keys)
    except ValidationError as error:
        raise InputError(f"--{error.errors()[0]['loc'][0]}: {error.errors()[0]['msg']}") from None


def _hazard(options: Namespace, said: Said) -> Finding:
    hazard = read_site("", _site(options, columns=said.columns, sheet=said.sheet))
    curves, lines = [], []
    for name, curve in hazard.curves.items():
        points = {"levels_g": curve.levels.tolist(), "annual_rates": curve.rates.tolist()}
        curves.append({"measure": name or None, **points})
        lines.append(
            f"Hazard curve of {name or 'an unnamed measure'}: {len(curve.levels)} points from "
            f"{curve.levels[0]:.3g} to {curve.levels[-1]:.3g} g"
        )
        levels = {label: curve.level(rate) for label, rate in _TARGETS.items()}
        lines += [f"  {label}: {level:.3g} g" for label, level in levels.items() if level]
    if "" in hazard.curves and (by_name := measure_in_name(options.file)):
        hazard.notices.append(f"A study takes {options.file} for {by_name}, by its name.")
    traces = [Trace(own.levels, own.rates, name) for name, own in hazard.curves.items()]
    panel = Panel("Intensity (g)", "Annual rate of exceedance", traces, log="xy")
    single = curves[0] if len(curves) == 1 else {}
    return Finding({**single, "curves": curves}, lines, hazard.notices, lambda: [panel])


def _run_panels(runs: list[RunRow]) -> list[Panel]:
    curves = []
    for name, own in list(by_record(runs).items())[: 10 * _MOST_DRAWN]:
        stood = sorted(
            (run["im"], run["max_drift"]) for run in own if run["outcome"] == "completed"
        )
        if points := [(100 * drift, im) for im, drift in stood if drift is not None]:
            drifts_of, ims = zip(*points, strict=True)
            curves.append(Trace(drifts_of, ims, name, ".-"))
    levels = np.array([run["im"] for run in runs])
    outcomes = np.array([run["outcome"] for run in runs])
    stripes = np.unique(levels)
    edges = stripes if len(stripes) <= 20 else np.quantile(levels, np.linspace(0.1, 1, 10))
    bins = [np.searchsorted(edges, levels) == index for index in range(len(edges))]
    bins = [own for own in bins if own.any()]
    middles = [np.median(levels[own]) for own in bins]
    shares = [
        Trace(middles, [np.mean(outcomes[own] == outcome) for own in bins], label, "o-")
        for outcome, label in (("collapsed", "collapsed"), ("nonconverged", "unresolved"))
    ]
    drifts = [Panel("Peak drift (%)", "Intensity (g)", curves)] * bool(curves)
    return [*drifts, Panel("Intensity (g)", "Share of the runs", shares)]


def _results(options: Namespace, said: Said) -> Finding:
    # Slow to import, and most kinds need none.
    from seisq.risk.fragility import capacities_of, fitted

    keys = {"drift_unit": options.drift_unit, "im_unit": options.units, "sheet": said.sheet}
    settings = Imported(
        system="imported", ida=str(options.file), columns=dict(said.columns), **keys
    )
    limit = Ida().collapse_drift
    found = read_results(settings, limit)
    counts = Counter(run["outcome"] for run in found.runs)
    fit, levels = fitted(capacities_of(found.runs, COLLAPSE)), [run["im"] for run in found.runs]
    values = {
        "runs": len(found.runs),
        "records": fit["records"],
        "completed": counts["completed"],
        "collapsed": counts["collapsed"],
        "unresolved": counts["nonconverged"],
        "median_g": fit["median"],
        "beta": fit["beta"],
        "columns": found.used,
    }
    fragility = "no fragility can be fitted"
    if fit["median"]:
        fragility = f"median {fit['median']:.3g} g, dispersion {fit['beta']:.2f}"
    lines = [
        f"Results: {len(levels)} runs of {fit['records']} records, from {min(levels):.3g} to "
        f"{max(levels):.3g} g",
        f"  {counts['completed']} completed, {counts['collapsed']} collapsed, "
        f"{counts['nonconverged']} unresolved",
        f"  Collapse, with drifts from {limit:.0%}: {fragility}",
        "Read from",
        *_used(found.used),
    ]
    return Finding(values, lines, found.notices, lambda: _run_panels(found.runs))


def _cyclic(options: Namespace, said: Said) -> Finding:
    test = read_specimen(options.file, None, None, said)
    values = {
        "points": len(test.force),
        "excursions": len(test.turns) - 1,
        "peak_force_kN": float(np.abs(test.force).max() / 1e3),
        "peak_deformation_mm": float(np.abs(test.deformation).max() * 1e3),
        "significant_damage_mm": 1e3 * test.significant_damage,
        "near_collapse_mm": 1e3 * test.near_collapse,
    }
    lines = [
        "Cyclic test: {points} points in {excursions} excursions".format_map(values),
        "  Peaks of {peak_force_kN:.4g} kN and {peak_deformation_mm:.4g} mm".format_map(values),
        "  Significant damage at {significant_damage_mm:.3g} mm, near collapse at "
        "{near_collapse_mm:.3g} mm".format_map(values),
        "Read from",
        *_used(test.used),
    ]
    pulled, pushed = test.envelopes
    outline = (
        np.append(-getattr(pushed, name)[::-1], getattr(pulled, name)) * factor
        for name, factor in (("deformation", 1e3), ("force", 1e-3))
    )
    traces = [
        Trace(1e3 * test.deformation, test.force / 1e3, "test"),
        Trace(next(outline), next(outline), "envelope"),
    ]
    panel = Panel("Deformation (mm)", "Force (kN)", traces)
    return Finding({**values, "columns": test.used}, lines, test.notices, lambda: [panel])


def _metadata(options: Namespace, said: Said) -> Finding:
    table = Metadata(options.file, said)
    rows = [table.values(row) for row in table.table.rows]
    lines = [f"Metadata of {len(rows)} rows"]
    for key in ("magnitude", "rupture_distance", "joyner_boore_distance", "vs30"):
        if known := [row[key] for row in rows if row[key] is not None]:
            lines.append(f"  {key} from {min(known):g} to {max(known):g}, in {len(known)} rows")
    lines += ["Read from", *_used(table.account.used)]
    distances = [
        row["joyner_boore_distance"] if row["rupture_distance"] is None else row["rupture_distance"]
        for row in rows
    ]
    points = np.array([distances, [row["magnitude"] for row in rows]], dtype=float)
    panel = Panel("Distance (km)", "Magnitude", [Trace(points[0], points[1], style="o")])
    values = {"rows": rows, "columns": table.account.used}
    return Finding(values, lines, table.account.notices, lambda: [panel])


def _disaggregation(options: Namespace, said: Said) -> Finding:
    keys = {"file": str(options.file), "sheet": said.sheet, "columns": said.columns}
    known, notices = read_disaggregations(_site(options, disaggregation=keys))
    found, lines, traces = [], [], []
    for measure, scenarios in known.items():
        for years in dict.fromkeys(own.return_period for own in scenarios):
            bins = [own for own in scenarios if own.return_period == years]
            sizes, distances, weights = np.array(
                [(o.magnitude, o.distance, o.weight) for o in bins]
            ).T
            shares, label = (
                weights / weights.sum(),
                f"{measure or 'any measure'} at {years:.0f} years",
            )
            listing = [
                {"magnitude": size, "distance_km": distance, "share": share}
                for size, distance, share in zip(sizes, distances, shares, strict=True)
            ]
            found.append({"measure": measure, "return_period": years, "scenarios": listing})
            lines.append(
                f"Disaggregation of {label}: {len(bins)} scenarios, with a mean of M "
                f"{shares @ sizes:.2f} at {shares @ distances:.1f} km"
            )
            traces.append(Trace(distances, sizes, label, "o", shares))
    panel = Panel("Distance (km)", "Magnitude", traces)
    return Finding({"disaggregation": found}, lines, notices, lambda: [panel])


def _braces(options: Namespace, said: Said) -> Finding:
    tests, notices = read_tests(options.file, said)
    found = [
        {
            "id": test.history.name,
            "shape": test.shape,
            "length_m": test.length,
            "peak_force_kN": float(np.abs(test.history.force).max() / 1e3),
            "tore": test.tear is not None,
        }
        for test in tests
    ]
    line = "  {id}: {shape}, {length_m:.3g} m long, peak {peak_force_kN:.4g} kN"
    lines = [
        f"{len(tests)} brace tests",
        *(line.format_map(own) + ", tore" * bool(own["tore"]) for own in found),
    ]
    panels = [
        Panel(
            "Elongation (mm)", f"{own.name} (kN)", [Trace(1e3 * own.deformation, own.force / 1e3)]
        )
        for own in (test.history for test in tests[:24])
    ]
    return Finding({"tests": found}, lines, notices, lambda: panels)


READERS: dict[str, Callable[[Namespace, Said], Finding]] = {
    "record": _record,
    "records": _records,
    "hazard": _hazard,
    "results": _results,
    "cyclic": _cyclic,
    "metadata": _metadata,
    "disaggregation": _disaggregation,
    "braces": _braces,
}
