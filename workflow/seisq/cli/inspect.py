"""``seisq inspect``: what seisq reads from a record or hazard file."""

from __future__ import annotations

import json
import math
import re
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from seisq.hazard.site import read_site
from seisq.motions.readers import read_motions
from seisq.motions.readers.motion import Hints
from seisq.parsing.errors import InputError
from seisq.parsing.headings import known_unit
from seisq.parsing.numeric import first_numeric_line, read_block
from seisq.parsing.text import read_text
from seisq.study.sites import Site

_RECORD_WORDS = re.compile(r"npts|ndata|number of data|scale factor")
_HAZARD_WORDS = re.compile(
    r"^\s*[<{]|openquake|lon\W+lat|level_g|poe|exceed|return.?period|probab|(?<!ing.)(?<!ple.)rate\b"
    r"|hazard|annual|\bmafe?\b|\bsa\b|\buhs\b"
)
_TARGETS = {"10% in 50 years": -math.log(0.9) / 50, "2% in 50 years": -math.log(0.98) / 50}


def _is_hazard(path: Path) -> bool:
    if path.is_dir():
        return True
    lines = read_text(path).split("\n")
    start = first_numeric_line(lines)
    header = "\n".join(line[:2000] for line in lines[: 200 if start is None else start]).lower()
    if _RECORD_WORDS.search(header):
        return False
    if _HAZARD_WORDS.search(header):
        return True
    if start is None:
        return False
    # An acceleration changes sign, and a rate does not.
    block = read_block(path, lines, start)
    return set(block.widths) == {2} and bool(block.values.min() >= 0)


def _record(options: Namespace) -> tuple[dict[str, Any], list[str]]:
    from seisq.motions.spectra import response_spectrum

    if not all(0 <= period <= 100 for period in options.periods):
        raise InputError("--periods must lie between 0 and 100 s.")
    hints = Hints(options.dt, options.units, options.column)
    found = [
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
            "sa_g": response_spectrum(motion.acceleration, motion.dt, options.periods).tolist(),
            "notices": motion.notices,
        }
        for motion in read_motions(options.file, hints)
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
    return found[0] | ({"components": found} if len(found) > 1 else {}), lines


def _hazard(options: Namespace) -> tuple[dict[str, Any], list[str]]:
    keys = {key: getattr(options, key) for key in ("location", "quantity", "years", "units")}
    try:
        site = Site(hazard=str(options.file), **keys)
    except ValidationError as error:
        raise InputError(f"--{error.errors()[0]['loc'][0]}: {error.errors()[0]['msg']}") from None
    hazard = read_site("", site)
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
    single = curves[0] if len(curves) == 1 else {}
    return {"kind": "hazard", **single, "curves": curves, "notices": hazard.notices}, lines


def main(options: Namespace) -> int:
    try:
        options.units = options.units and known_unit(options.units)
    except ValueError as error:
        raise InputError(f"--units: {error}") from None
    hazard = str(options.file).startswith("builtin:") or _is_hazard(options.file)
    found, lines = _hazard(options) if hazard else _record(options)
    print(json.dumps(found) if options.json else "\n".join(lines))
    for notice in found["notices"]:
        print(f"notice: {notice}", file=sys.stderr)
    return 0
