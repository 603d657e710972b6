"""PEER's AT2, with its old, new and hand-typed headers."""

from __future__ import annotations

import re
from pathlib import Path

from seisq.motions.readers import motion
from seisq.motions.readers.motion import Hints, Motion
from seisq.parsing.block import read_block
from seisq.parsing.data_file import HEADER_LINES
from seisq.parsing.errors import InputError
from seisq.parsing.headings import acceleration_unit
from seisq.parsing.numbers import parse_number
from seisq.parsing.units import IN_G

_STEP = r"(\d*[.,]?\d+(?:[ed][+-]?\d+)?)"
_COUNT_LINES = (
    re.compile(rf"npts\s*[=:]\s*(\d+)\W+dt\s*[=:]\s*{_STEP}", re.IGNORECASE),
    re.compile(rf"^\s*(\d+)[\s,;]+{_STEP}\W+npts\W+dt", re.IGNORECASE),
)


def read(path: Path, lines: list[str], hints: Hints) -> list[Motion] | None:
    for index, line in enumerate(lines[:HEADER_LINES]):
        if match := _COUNT_LINES[0].search(line[:200]) or _COUNT_LINES[1].search(line[:200]):
            return [_motion(path, lines, index, match, hints)]
        if re.search(r"\bnpts\b.*\bdt\b", line[:200], re.IGNORECASE):
            raise InputError(
                f"{path}, line {index + 1}: cannot read the count and the time step. Write them "
                "as 'NPTS= 4096, DT= 0.01 SEC'."
            )
    return None


def _motion(path: Path, lines: list[str], index: int, match: re.Match[str], hints: Hints) -> Motion:
    header = {number: line for number, line in enumerate(lines[:index], start=1) if line.strip()}
    stated, unknown = None, ""
    for number, line in header.items():
        if re.search(r"\bunits?\b", line, re.IGNORECASE):
            motion.refuse_other_quantities(path, number, line)
            # Older files go on to list the PGV and PGD with their units.
            stated = acceleration_unit(re.split(r"(?i)\bpg[avd]\b|\bfilter", line)[0]) or stated
            unknown = line.strip()
    notices = motion.unknown_unit(path, unknown, hints) if unknown and not stated else []
    units = motion.settle_units(path, stated, hints)
    values = read_block(path, lines, index + 1).values
    motion.check_count(path, index + 1, int(match[1]), len(values))
    dt = motion.settle_dt(path, parse_number(match[2]), hints)

    title = list(header.values())[-2] if len(header) > 2 else ""
    parts = [part.strip() for part in re.sub(r"\([^()]*\)\s*$", "", title).split(",")]
    if len(parts) < 3 or len(parts[-1]) > 12:
        return Motion("PEER AT2", values * IN_G[units], dt, notices=notices)
    split = 2 if re.fullmatch(r"[\d/ -]+", parts[1]) and len(parts) > 3 else 1
    event, station = ", ".join(parts[:split]), ", ".join(parts[split:-1])
    return Motion("PEER AT2", values * IN_G[units], dt, event, station, parts[-1], notices)
