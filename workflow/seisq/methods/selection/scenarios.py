"""The earthquakes behind a site's hazard: shipped, given, or disaggregated by OpenQuake."""

from __future__ import annotations

import csv
import math
import re
from collections import defaultdict
from pathlib import Path

from seisq.parsing.delimited import Table, find_table
from seisq.parsing.errors import InputError
from seisq.parsing.headings import AVGSA, measure_name, words
from seisq.parsing.text import read_text
from seisq.storage.bundle import BUILTIN, RESOURCES
from seisq.study.sites import Scenario, Site

# By the measure that they were found for. Given ones serve for any, which is None.
Scenarios = dict[str | None, list[Scenario]]
_SHIPPED_YEARS = 2475.0
# The Vrancea earthquakes lie 60 to 180 km deep.
_DEPTHS = {"focsani": 100.0}
_NEAR = 1.25
_NEGLIGIBLE = 1e-3


def _shipped(name: str) -> Scenarios:
    with (RESOURCES / "hazard/sites.csv").open(encoding="utf-8") as file:
        (row,) = (row for row in csv.DictReader(file) if row["site"] == name)
    magnitude, distance = float(row["mean_magnitude"]), float(row["mean_rrup_km"])
    found = Scenario(
        magnitude=magnitude,
        distance=distance,
        epsilon=float(row["mean_epsilon"]),
        return_period=_SHIPPED_YEARS,
        depth=_DEPTHS.get(name),
    )
    return {AVGSA: [found]}


def _contribution_column(table: Table) -> int:
    """Newer exports have a column for each realisation, and older ones call theirs ``poe``."""
    names = [words(cell) for cell in table.header]
    runs = [name for name in names if re.fullmatch(r"rlz_?\d+", name)]
    if "mean" not in names and len(runs) > 1:
        raise InputError(f"{table.path}: it has {len(runs)} realisations. Export their mean.")
    for name in ("mean", *runs, "poe"):
        if name in names:
            return names.index(name)
    raise InputError(f"{table.path}: it has no column 'mean', 'rlz0' or 'poe'.")


def read_disaggregation(path: Path) -> Scenarios:
    text = read_text(path)
    table = find_table(path, text, lambda cells: {"mag", "dist"} <= set(map(words, cells)))
    if table is None:
        raise InputError(f"{path}: this is not OpenQuake's Mag_Dist or Mag_Dist_Eps export as CSV.")
    stated = dict(
        re.findall(r"\b(investigation_time|poe|imt)='?([\w.()+-]+)", text[:20_000].lower())
    )
    share, imt, poe = _contribution_column(table), table.column(["imt"]), table.column(["poe"])
    poe = None if poe == share else poe
    try:
        years = float(stated["investigation_time"])
        levels = table.numbers(poe) if poe is not None else [float(stated["poe"])] * len(table.rows)
    except (KeyError, ValueError):
        raise InputError(
            f"{path}: keep OpenQuake's first line, which gives the investigation time and the poe."
        ) from None
    bins: dict[tuple[str | None, float], dict[tuple[float, ...], float]] = defaultdict(dict)
    columns = (table.numbers(table.column([name]) or 0) for name in ("mag", "dist"))
    for line, level, part, *place in zip(
        table.rows, levels, table.numbers(share), *columns, strict=True
    ):
        if not (0 < level < 1 and 0 <= part < 1 and 3 <= place[0] <= 9.5 and 0 <= place[1] <= 1000):
            raise InputError(
                f"{path}, line {line}: a probability, magnitude or distance is out of range."
            )
        named = table.rows[line][imt] if imt is not None else stated.get("imt", "")
        if not (measure := measure_name(named)) and named:
            continue
        own = bins[measure, -years / math.log1p(-level)]
        own[tuple(place)] = own.get(tuple(place), 0.0) - math.log1p(-part)
    found: Scenarios = defaultdict(list)
    for (measure, period), rates in bins.items():
        least = _NEGLIGIBLE * max(rates.values())
        found[measure] += [
            Scenario(magnitude=magnitude, distance=distance, weight=rate, return_period=period)
            for (magnitude, distance), rate in rates.items()
            if rate > least
        ]
    if not any(found.values()):
        raise InputError(f"{path}: it has no contribution to PGA, Sa or AvgSa.")
    return {measure: own for measure, own in found.items() if own}


def disaggregation_files(site: Site) -> list[Path]:
    if not site.disaggregation:
        return []
    path = Path(site.disaggregation).expanduser()
    if path.is_dir() and not (
        files := sorted(path.glob("*Mag_Dist_Eps*.csv")) or sorted(path.glob("*Mag_Dist*.csv"))
    ):
        raise InputError(f"{path}: there is no Mag_Dist file in it.")
    if not path.exists():
        raise InputError(f"there is no file {path}. Paths start at {Path.cwd()}.")
    return files if path.is_dir() else [path]


def read_scenarios(name: str, site: Site) -> Scenarios:
    if site.scenarios:
        return {None: site.scenarios}
    found: Scenarios = defaultdict(list)
    for path in disaggregation_files(site):
        for measure, own in read_disaggregation(path).items():
            if {s.return_period for s in own} & {s.return_period for s in found[measure]}:
                raise InputError(
                    f"{path}: another file there has the same measure and poe. Keep one."
                )
            found[measure] += own
    if not (found or site.shipped):
        raise InputError(f"sites.{name}: a selection needs its 'scenarios' or 'disaggregation'.")
    return dict(found) or _shipped(str(site.hazard).removeprefix(BUILTIN))


def _period(measure: str | None) -> float:
    """AvgSa counts as Sa at 1 s, and PGA at 0.01 s."""
    name = measure or AVGSA
    return float(name[3:-1]) if name.startswith("SA(") else 1.0 if name == AVGSA else 0.01


def at_level(
    name: str, known: Scenarios, measure: str, years: float
) -> tuple[list[Scenario], list[str]]:
    """Those of the nearest measure and return period, and a notice if these are not near."""

    def distance(other: str | None) -> float:
        return abs(math.log(_period(other) / _period(measure))) + 1e-6 * (other != measure)

    nearest = min(known, key=distance)
    level = min(
        (own.return_period or years for own in known[nearest]),
        key=lambda t: abs(math.log(t / years)),
    )
    found = [own for own in known[nearest] if (own.return_period or level) == level]
    same_kind = nearest is None or (nearest == AVGSA) == (measure == AVGSA)
    near_measure = nearest is None or (same_kind and distance(nearest) < math.log(_NEAR))
    if near_measure and 1 / _NEAR < level / years < _NEAR:
        return found, []
    use = "at other hazard levels" if near_measure else f"for {measure}"
    notice = f"The scenarios of {name} are for {nearest or measure} at {level:.0f} years"
    notice += f", and stand in {use}."
    return found, [notice]
