"""A user's record files, from a folder or a table, as named and paired components."""

from __future__ import annotations

import re
from array import array
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from seisq.motions.readers import read_motions
from seisq.motions.readers.motion import Hints, Motion, NotARecordError
from seisq.parsing.delimited import find_table
from seisq.parsing.errors import InputError
from seisq.parsing.headings import known_unit, words
from seisq.parsing.text import NotTextError, read_text
from seisq.storage.rows import RecordRow

_MOST_FILES = 20_000
_FILE = ("file", "filename", "file_name", "path")
_SUFFIX = re.compile(r"(.+?)[-_. ](h[12]|ns|ew|ud|up|[hb][hnl][enz12]|[xyzenvlt])", re.IGNORECASE)
_NOT_RECORDS = re.compile(
    r"_searchresults|readme|licen[cs]e|thumbs\.db|desktop\.ini", re.IGNORECASE
)


class OwnRecord(RecordRow, total=False):
    file: str


@dataclass(frozen=True)
class _Entry:
    path: Path
    hints: Hints
    pair: str = ""


def read_collection(source: Path, hints: Hints) -> tuple[list[OwnRecord], list[str]]:
    """The records, and notices."""
    notices: list[str] = []
    groups: dict[tuple[str, ...], list[tuple[Path, Motion]]] = defaultdict(list)
    for entry in _in_folder(source, hints) if source.is_dir() else _in_table(source, hints):
        try:
            motions = read_motions(entry.path, entry.hints)
        except (NotARecordError, NotTextError) as error:
            if not source.is_dir():
                raise
            notices.append(f"Left out {error}")
            continue
        suffix = _SUFFIX.fullmatch(entry.path.stem) or _SUFFIX.fullmatch(entry.path.name)
        for motion in motions:
            if suffix and not motion.direction:
                motion = replace(motion, direction=suffix[2])
            if motion.vertical:
                notices.append(
                    f"Left out {entry.path}: its component {motion.direction} is vertical."
                )
                continue
            notices += motion.notices
            by_name = (str(entry.path.parent), suffix[1] if suffix else entry.path.name)
            by_header = (motion.event, motion.station) if motion.event and motion.station else None
            groups[(entry.pair,) if entry.pair else by_header or by_name].append(
                (entry.path, motion)
            )

    rows = _named(groups)
    if single := [members[0][0].name for members in groups.values() if len(members) == 1]:
        notices.append(
            f"{len(single)} records have no partner ({', '.join(single[:5])}). Each is scaled by "
            "its own intensity, not the mean of two components that hazard curves are for, which "
            "understates the dispersion."
        )
    if len(groups) < 2:
        found = f"{source}: a study needs two pairs of records or more, and this has {len(groups)}."
        raise InputError("\n".join([found, *notices]))
    return rows, notices


def _in_folder(folder: Path, hints: Hints) -> list[_Entry]:
    entries = []
    for path in folder.rglob("*"):
        hidden = any(part.startswith((".", "__MACOSX")) for part in path.relative_to(folder).parts)
        if path.is_file() and not hidden and not _NOT_RECORDS.match(path.name):
            entries.append(_Entry(path, hints))
        if len(entries) > _MOST_FILES:
            raise InputError(f"{folder}: more than the limit of {_MOST_FILES} files.")
    return sorted(entries, key=lambda entry: entry.path)


def _in_table(path: Path, hints: Hints) -> list[_Entry]:
    table = find_table(path, read_text(path), lambda cells: any(words(c) in _FILE for c in cells))
    if table is None:
        raise InputError(
            f"{path}: records.source must be a folder of records, or a table with the column "
            "'file' and, where needed, 'pair', 'dt', 'units' and 'column'."
        )
    if len(table.rows) > _MOST_FILES:
        raise InputError(f"{path}: more than the limit of {_MOST_FILES} files.")
    names = (_FILE, ("pair",), ("dt", "time_step"), ("units", "unit"), ("column",))
    file, pair, dt, units, column = (table.column(name) for name in names)
    entries = []
    for line, cells in table.rows.items():
        own = hints
        if dt is not None and cells[dt]:
            own = replace(own, dt=table.number(line, dt))
        if column is not None and cells[column]:
            own = replace(own, column=int(table.number(line, column)))
        if units is not None and cells[units]:
            try:
                own = replace(own, units=known_unit(cells[units]))
            except ValueError as error:
                raise InputError(f"{path}, line {line}: {error}") from None
        record = path.parent / cells[file or 0].replace("\\", "/")
        if not record.is_file():
            raise InputError(f"{path}, line {line}: there is no file {record}.")
        entries.append(_Entry(record, own, "" if pair is None else cells[pair]))
    return entries


def _named(groups: dict[tuple[str, ...], list[tuple[Path, Motion]]]) -> list[OwnRecord]:
    """Names are safe in paths and unique, and a pair takes its first record's unless it has one."""
    rows: list[OwnRecord] = []
    taken: set[str] = set()
    for key, members in groups.items():
        _check_pair(members)
        names = []
        for path, motion in members:
            stem = re.sub(r"[^\w.-]", "_", path.stem).lstrip("._-")[:80] or "record"
            shares_stem = sum(other.stem == path.stem for other, _ in members) > 1
            name = base = f"{stem}_{words(motion.direction)}".rstrip("_") if shares_stem else stem
            copy = 1
            while name.lower() in taken:
                name = f"{base}_{(copy := copy + 1)}"
            taken.add(name.lower())
            names.append(name)
        rows += [
            {
                "record": name,
                "file": path.as_posix(),
                "pair": key[0] if len(key) == 1 else names[0],
                "component": motion.direction,
                "event": motion.event,
                "station": motion.station,
                "dt": motion.dt,
                # Compact, and with the very floats that jobs read back from their tables.
                "acceleration": array("f", motion.acceleration.astype("float32").tobytes()),
            }
            for name, (path, motion) in zip(names, members, strict=True)
        ]
    return rows


def _check_pair(members: list[tuple[Path, Motion]]) -> None:
    directions = [motion.direction.lower() for _, motion in members if motion.direction]
    if len(members) > 2 or len(set(directions)) < len(directions):
        raise InputError(
            f"{', '.join(str(path) for path, _ in members)}: these belong to one recording, but "
            "are not two different components. Remove the copies, or pair the files in a table."
        )
