"""Formats with a header of keys and values: ESM, AFAD and ITACA, and NIED's K-NET and KiK-net."""

from __future__ import annotations

import math
import re
from pathlib import Path

from seisq.motions.readers import motion
from seisq.motions.readers.motion import Hints, Motion, NotARecordError
from seisq.motions.readers.plain_table import direction_of
from seisq.parsing.block import first_numeric_line, read_block
from seisq.parsing.errors import InputError
from seisq.parsing.headings import acceleration_unit, words
from seisq.parsing.numbers import parse_number
from seisq.parsing.units import IN_G

_KIK_NET = {"1": "NS", "2": "EW", "3": "UD", "4": "NS", "5": "EW", "6": "UD"}


class _Header:
    """Values by the words of their keys, with their line numbers."""

    def __init__(self, path: Path, entries: list[tuple[str, str]]) -> None:
        self.path = path
        self.entries = {
            words(key): (number, value.strip()) for number, (key, value) in enumerate(entries, 1)
        }

    def get(self, *keys: str) -> tuple[int, str]:
        found = (self.entries[key] for key in keys if key in self.entries)
        return next((entry for entry in found if entry[1]), (0, ""))

    def text(self, *keys: str) -> str:
        return self.get(*keys)[1]

    def number(self, *keys: str) -> float:
        line, text = self.get(*keys)
        value = parse_number(re.sub(r"(?i)\s*hz$", "", text))
        if not value or value < 0:
            place = f"{self.path}, line {line}" if line else self.path
            raise InputError(f"{place}: the header needs a positive '{keys[0].upper()}'.")
        return value


def read_european(path: Path, lines: list[str], hints: Hints) -> list[Motion] | None:
    start = first_numeric_line(lines) or 0
    header = _Header(path, [line.partition(":")[::2] for line in lines[:start]])
    steps, counts = ("sampling_interval_s", "time_increment"), ("ndata", "number_of_data")
    if not any(key in header.entries for key in (*steps, *counts)):
        return None
    above = next(line for line in reversed(lines[:start]) if line.strip())
    if ":" not in above and len(above.split()) > 1 and all(map(direction_of, above.split())):
        # AFAD's older files have a column for each component, and are read as text.
        return None
    motion.refuse_other_quantities(path, *header.get("data_type"))
    line, units = header.get("units")
    if "units" not in header.entries:
        # ITACA's older files describe the series in the last line of the header.
        line, units = [(n, text) for n, text in enumerate(lines[:start], 1) if text.strip()][-1]
        motion.refuse_other_quantities(path, line, units)
    if re.fullmatch(r"[cm]?m(/s)?", units.lower()):
        raise NotARecordError(
            f"{path}, line {line}: its unit is {units}. Use the acceleration file."
        )
    values = read_block(path, lines, start).values
    motion.check_count(path, header.get(*counts)[0], header.number(*counts), len(values))
    known = acceleration_unit(units)
    notices = motion.unknown_unit(path, units, hints) if units and not known else []
    when = ("event_date_yyyymmdd", "event_time_hhmmss", "event_date_time")
    where = ("network", "station_code", "station_code_name", "location")
    return [
        Motion(
            "ESM" if "ndata" in header.entries else "ITACA",
            values * IN_G[motion.settle_units(path, known, hints)],
            motion.settle_dt(path, header.number(*steps), hints),
            event=header.text("event_id") or " ".join(filter(None, map(header.text, when))),
            station=" ".join(filter(None, map(header.text, where))),
            direction=header.text("stream", "orientation"),
            notices=notices,
        )
    ]


def read_nied(path: Path, lines: list[str], hints: Hints) -> list[Motion] | None:
    start = first_numeric_line(lines) or 0
    keys = (
        r"\s*(sampling freq\S*|duration time\S*|scale factor|origin time|station code|dir\.)(.*)|"
    )
    matches = (re.match(keys, line, re.IGNORECASE) for line in lines[:start])
    header = _Header(path, [(m[1] or "", m[2] or "") for m in matches if m])
    if not {"scale_factor", "sampling_freq"} <= header.entries.keys():
        return None
    line, scale = header.get("scale_factor")
    match = re.fullmatch(r"([\d.]+)\s*\(gal\)\s*/\s*([\d.]+)", scale, re.IGNORECASE)
    gals, counts = (parse_number(match[1]), parse_number(match[2])) if match else (None, None)
    if not gals or not counts:
        raise InputError(
            f"{path}, line {line}: the scale factor should read like 7845(gal)/8223790."
        )
    values, rate = read_block(path, lines, start).values, header.number("sampling_freq")
    # The duration is in whole seconds.
    if not math.isclose(
        len(values) / rate, duration := header.number("duration_time"), abs_tol=0.999
    ):
        motion.check_count(path, header.get("duration_time")[0], duration * rate, len(values))
    channel = header.text("dir")
    borehole = channel in ("1", "2", "3")
    units = motion.settle_units(path, "cm/s2", hints)
    return [
        Motion(
            "KiK-net" if channel in _KIK_NET else "K-NET",
            (values - values.mean()) * gals / counts * IN_G[units],
            motion.settle_dt(path, 1 / rate, hints),
            event=header.text("origin_time"),
            station=header.text("station_code") + (" borehole" if borehole else ""),
            direction=_KIK_NET.get(channel, channel),
            notices=[f"{path}: this is a borehole sensor, not the surface."] if borehole else [],
        )
    ]
