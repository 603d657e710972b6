"""Reads one site's hazard curves from a file or a folder, whose format is told from its content."""

from __future__ import annotations

import math
from pathlib import Path

from seisq.hazard.curve import HazardCurve
from seisq.hazard.readers import openquake, tabular, usgs
from seisq.hazard.readers.raw import NotACurveError, RawCurve, is_acceleration
from seisq.parsing.errors import InputError
from seisq.parsing.headings import measure_name
from seisq.parsing.text import read_text
from seisq.study.sites import Site

_NEAR = 0.05  # degrees
_MOST_FILES = 1000


def _read_file(path: Path, site: Site) -> list[RawCurve]:
    text = read_text(path)
    first = text.lstrip()[:1]
    if first == "<":
        return openquake.read_xml(path, text, site.years)
    if first == "{":
        return usgs.read_json(path, text)
    return openquake.read_csv(path, text, site.years) or tabular.read_table(path, text, site)


def _read_folder(folder: Path, site: Site, notices: list[str]) -> list[RawCurve]:
    paths = [path for path in sorted(folder.iterdir()) if path.is_file() and path.name[0] != "."]
    if len(paths) > _MOST_FILES:
        raise InputError(f"{folder}: more than the limit of {_MOST_FILES} files.")
    curves = []
    for path in paths:
        try:
            curves += [] if path.stem.lower() == "readme" else _read_file(path, site)
        except NotACurveError:
            notices.append(f"Left out {path}, which holds no hazard curve.")
    return curves


def _at_location(path: Path, curves: list[RawCurve], site: Site) -> list[RawCurve]:
    places = list(dict.fromkeys(curve.location for curve in curves if curve.location))
    listed = ", ".join(f"[{lon:g}, {lat:g}]" for lon, lat in places[:6])
    if (wanted := site.location) and places:
        nearest = min(places, key=lambda place: math.dist(place, wanted))
        if math.dist(nearest, wanted) > _NEAR:
            raise InputError(
                f"{path}: no site within {_NEAR}° of {list(wanted)}. It has, as [longitude, "
                f"latitude]: {listed}."
            )
        return [curve for curve in curves if curve.location in (nearest, None)]
    if len(places) > 1:
        raise InputError(
            f"{path}: it has {len(places)} sites. Choose one as the site's 'location', or with "
            f"--location: {listed}."
        )
    return curves


def read_curves(path: Path, site: Site) -> tuple[dict[str, HazardCurve], list[str]]:
    """Curves by the name of their measure, which is empty if the file states none, and notices."""
    notices: list[str] = []
    found = _read_folder(path, site, notices) if path.is_dir() else _read_file(path, site)
    usable = [raw for raw in _at_location(path, found, site) if is_acceleration(raw.measure)]
    # OpenQuake exports quantiles and single branches beside the mean.
    plain = [raw for raw in usable if not raw.notice]
    curves = {}
    for raw in plain if path.is_dir() and plain else usable:
        name = measure_name(raw.measure) or ""
        if name in curves:
            raise InputError(f"{path}: it has two curves for {name or 'one measure'}. Keep one.")
        curves[name], own = raw.annual()
        notices += own
    if not curves:
        raise InputError(f"{path}: it has no curve for PGA, SA or AvgSA.")
    return curves, notices
