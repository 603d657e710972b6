"""Magnitudes, distances and soil of a user's records, from our own table or a PEER or ESM one."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any, cast

from seisq.motions.collection import OwnRecord
from seisq.motions.incidence import by_pair
from seisq.parsing.delimited import Table, find_table
from seisq.parsing.errors import InputError
from seisq.parsing.headings import words
from seisq.parsing.text import read_text

_NAMES = ("file", "filename", "file_name", "record", "pair")
_SEQUENCE_NUMBER = ("record_sequence_number", "rsn")
# Each quantity's range, and its headings, of which the first that has a value counts.
_NUMBERS = {
    "magnitude": ((1, 10), "magnitude earthquake_magnitude mw emec_mw"),
    "rupture_distance": ((0, 2000), "rupture_distance rrup clstd rup_dist distance"),
    "joyner_boore_distance": (
        (0, 2000),
        "joyner_boore_distance rjb joyner_boore_dist jb_dist epi_dist",
    ),
    "vs30": ((50, 4000), "vs30 vs30_selected_for_analysis vs30_m_sec vs30_m_sec_wa"),
    "lowest_frequency": (
        (0, 50),
        "lowest_frequency lowest_useable_frequency lowest_usable_freq_ave_component",
    ),
}
_CORNERS, _USABLE_OVER_CORNER = ("u_hp", "v_hp"), 1.25
_MECHANISMS = {
    "strike_slip": "strike_slip strikeslip ss 0",
    "normal": "normal normal_oblique nf ns 1 4",
    "reverse": "reverse reverse_oblique thrust tf rs 2 3",
}
_MISSING = re.compile(r"|-+|-999([.,]0*)?|n/?a|nan|none|u|unknown", re.IGNORECASE)
# PEER's search results go on with tables of spectra.
_NEXT_SECTION = re.compile(r"^\W*-- (un)?scaled spectra", re.IGNORECASE | re.MULTILINE)


def mechanism_of(text: str | None) -> str | None:
    return next((key for key, own in _MECHANISMS.items() if words(text or "") in own.split()), None)


class _Metadata:
    def __init__(self, table: Table) -> None:
        self.table = table
        # From the right, so that the first of two like headings counts.
        self.columns = {words(cell): index for index, cell in reversed([*enumerate(table.header)])}
        self.lines: dict[str, list[int]] = defaultdict(list)
        for line in table.rows:
            for key in dict.fromkeys(self._keys(line)):
                self.lines[key].append(line)

    def text(self, line: int, *names: str) -> str:
        cells = (self.table.rows[line][self.columns[n]] for n in names if n in self.columns)
        return next((cell for cell in cells if not _MISSING.fullmatch(cell)), "")

    def _keys(self, line: int) -> Iterator[str]:
        for name in filter(None, (self.text(line, heading) for heading in _NAMES)):
            path = name.replace("\\", "/").lower().removeprefix("./")
            yield from (path, f"any folder/{path.rpartition('/')[2]}")
        if number := self.text(line, *_SEQUENCE_NUMBER):
            yield f"rsn {number.lstrip('0')}"
        if event := self.text(line, "event_id", "esm_event_id"):
            yield f"{event} {self.text(line, 'station_code')}".lower()

    def find(self, components: list[OwnRecord]) -> list[int]:
        """By the end of its path if that is given, or else by the file's name alone."""
        keys, names = [], []
        for own in components:
            parts = own["file"].lower().split("/")
            names.append(f"any folder/{parts[-1]}")
            keys += [*("/".join(parts[k:]) for k in range(len(parts))), own["record"], own["pair"]]
            keys += [f"rsn {n}" for n in re.findall(r"^(?:rsn|nga)_?0*(\d+)", parts[-1])]
            keys += [f"{own['event']} {part}" for part in (own["station"] or "").split()]
        exact, loose = (
            sorted({line for key in own for line in self.lines.get(key.lower(), ())})
            for own in (keys, names)
        )
        return exact or loose

    def number(self, line: int, *names: str) -> float | None:
        name = next((name for name in names if self.text(line, name)), None)
        return self.table.number(line, self.columns[name]) if name else None

    def values(self, line: int) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, ((low, high), headings) in _NUMBERS.items():
            value = found[key] = self.number(line, *headings.split())
            if value is not None and not low <= value <= high:
                raise InputError(
                    f"{self.table.path}, line {line}: {value:g} is no {key.replace('_', ' ')}. "
                    "Distances are in km, Vs30 in m/s and frequencies in Hz."
                )
        if corner := max(self.number(line, name) or 0.0 for name in _CORNERS):
            found["lowest_frequency"] = found["lowest_frequency"] or _USABLE_OVER_CORNER * corner
        mechanism = self.text(line, "mechanism", "mechanism_based_on_rake_angle", "fm_type_code")
        found["mechanism"] = mechanism_of(mechanism)
        if mechanism and not found["mechanism"] and words(mechanism) not in ("o", "oblique"):
            raise InputError(
                f"{self.table.path}, line {line}: the mechanism '{mechanism[:30]}' is none of "
                f"{', '.join(_MECHANISMS)}. Leave it empty if it is unknown."
            )
        return found | {"pulse": self._pulse(line)}

    def _pulse(self, line: int) -> bool | None:
        if periods := [name for name in ("tp", "tp_pulse_period") if name in self.columns]:
            return (self.number(line, *periods) or 0.0) > 0
        text = self.text(line, "pulse").lower()
        if text not in ("", "0", "1", "true", "false", "yes", "no"):
            raise InputError(f"{self.table.path}, line {line}: 'pulse' is true or false.")
        return text in ("1", "true", "yes") if text else None


def _is_header(cells: list[str]) -> bool:
    names = set(map(words, cells))
    keyed = names & {*_NAMES, *_SEQUENCE_NUMBER, "event_id", "esm_event_id"}
    return bool(keyed and names & set(_NUMBERS["magnitude"][1].split()))


def with_metadata(records: list[OwnRecord], path: Path) -> tuple[list[OwnRecord], list[str]]:
    table = find_table(path, _NEXT_SECTION.split(read_text(path))[0], _is_header)
    if table is None:
        raise InputError(
            f"{path}: this is neither a PEER or ESM flatfile as CSV, nor a table with the columns "
            "'file' (or 'pair') and 'magnitude'."
        )
    metadata, found, missing = _Metadata(table), {}, []
    owners: dict[int, str] = {}
    for pair, components in by_pair(records).items():
        lines = metadata.find(components)
        for line in lines:
            if owners.setdefault(line, pair) != pair:
                raise InputError(
                    f"{path}, line {line}: it fits both {owners[line]} and {pair}. Give each a "
                    "row, with its folder under 'file'."
                )
        values = [metadata.values(line) for line in lines]
        for line, own in zip(lines[1:], values[1:], strict=True):
            if any(own[key] != values[0][key] for key in _NUMBERS if key != "lowest_frequency"):
                raise InputError(
                    f"{path}, lines {lines[0]} and {line}: both are for {pair}, and differ."
                )
        found[pair] = max(values, key=lambda own: own["lowest_frequency"] or 0.0, default={})
        missing += [pair] * (not lines)
    if len(missing) == len(found):
        raise InputError(f"{path}: no row names any of the records, such as {records[0]['file']}.")
    notices = [f"{path} has no row for {len(missing)} pairs ({', '.join(missing[:5])})."]
    return [record | cast(OwnRecord, found[record["pair"]]) for record in records], notices * bool(
        missing
    )
