"""Lists that tools write beside their records: one of names, and others with a number for each."""

from __future__ import annotations

import re
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

from seisq.parsing.data_file import read_data
from seisq.parsing.delimited import is_comment
from seisq.parsing.errors import InputError, listed, quoted
from seisq.parsing.numbers import parse_number
from seisq.parsing.text import MEGABYTE

_STEPS = re.compile(r"(?<![a-z])dts?(?![a-z])|dts?$|time_?steps?|steps?|delta_?ts?", re.IGNORECASE)
_NAMES = re.compile(r"(file)?_?names?|files|list|records|(?<![a-z])h[12]|[_ -]", re.IGNORECASE)
_USUAL_STEPS = (1e-4, 0.05)


def small_text(path: Path) -> str:
    """Empty for what cannot be a list."""
    with suppress(InputError):
        return read_data(path) if path.stat().st_size < 2 * MEGABYTE else ""
    return ""


class Siblings:
    """The files in and under a folder, by the names that a list in it could give them."""

    def __init__(self, folder: Path, paths: list[Path]) -> None:
        self._paths: dict[str, set[Path]] = defaultdict(set)
        for path in paths:
            for name in (path.relative_to(folder).as_posix(), f"*/{path.name}", f"*/{path.stem}"):
                self._paths[name.lower()].add(path)

    def find(self, name: str) -> Path | None:
        name = name.strip(" '\"").replace("\\", "/").lower().removeprefix("./")
        found = self._paths.get(name) or self._paths.get(f"*/{name.rpartition('/')[2]}", set())
        return next(iter(found)) if len(found) == 1 else None


def _short_lines(path: Path) -> list[str]:
    """Nothing for a file with a negative number in its later lines, as every record has."""
    text = small_text(path)
    if re.search(r"(^|[\s,;])-[\d.]", text[len(text) // 2 :]):
        return []
    lines = (line.strip(" \t,;") for line in text.split("\n"))
    return [line for line in lines if line and not is_comment(line)]


def _numbers(lines: list[str]) -> list[float]:
    """Down a column or along a row, perhaps under a heading."""
    cells = lines[parse_number(lines[0].split()[0].split(",")[0]) is None :]
    if len(cells) == 1:
        cells = re.split(r"[\s;]+|,\s+|(?<=\d),(?=\d*\.)", cells[0])
    values = [parse_number(cell) for cell in cells]
    return [own for own in values if own] if all(own and own > 0 for own in values) else []


class SideLists:
    """``files`` are the lists themselves. ``steps`` and ``pairs`` are what they say of records."""

    def __init__(self, paths: list[Path], siblings: Siblings) -> None:
        self.files: list[Path] = []
        self.steps: dict[Path, float] = {}
        self.pairs: dict[Path, str] = {}
        self.notices: list[str] = []
        self._siblings = siblings
        self._names: dict[Path, list[Path | None]] = {}
        numbers: dict[Path, list[float]] = {}
        for path in paths:
            if lines := _short_lines(path):
                if values := _numbers(lines):
                    numbers[path] = values
                else:
                    self._read_names(path, lines)
        named = {record for records in self._names.values() for record in records}
        for path, values in numbers.items():
            if path not in named:
                self._read_numbers(path, values)
        self._pair()

    def _read_names(self, path: Path, lines: list[str]) -> None:
        """Each may have its time step beside it."""
        find = self._siblings.find
        rows = [
            [line] if find(line) else re.split(r"\s*[;\t]\s*|,(?!\d+$)\s*|\s+", line)
            for line in lines
        ]
        if not find(rows[0][0]) and "." not in rows[0][0]:
            rows = rows[1:]
        records = [find(row[0]) for row in rows]
        if 2 * sum(own not in (None, path) for own in records) <= len(records):
            return
        self.files.append(path)
        self._names[path] = records
        if absent := [quoted(row[0]) for row, own in zip(rows, records, strict=True) if not own]:
            self.notices.append(f"{path} names files that are not there: {listed(absent, 5)}.")
        if (width := min(map(len, rows))) == 1:
            self.notices.append(f"{path} is read as a list of the records' names.")
            return
        columns = ([parse_number(row[index]) or 0.0 for row in rows] for index in range(1, width))
        if len(steps := [own for own in columns if _could_be_steps(own)]) > 1:
            raise InputError(
                f"{path}: several of its columns could be time steps. Head them, with 'file' and "
                "'dt' among the headings."
            )
        if steps:
            self._give(path, records, steps[0])
        self.notices.append(
            f"{path} is read as a list of the records' names{' and time steps' * len(steps)}."
            + " Its other columns are not used." * (width > 1 + len(steps))
        )

    def _read_numbers(self, path: Path, values: list[float]) -> None:
        lists = [own for own, records in self._names.items() if len(records) == len(values)]
        called_steps = bool(_STEPS.search(path.stem))
        if called_steps and not lists and _could_be_steps(values):
            raise InputError(
                f"{path}: it lists {len(values)} time steps, but no list of as many names says "
                "whose they are. Add one, or make records.source a table with 'file' and 'dt'."
            )
        if not lists:
            return
        self.files.append(path)
        if not (called_steps and max(values) < 1) and not _could_be_steps(values):
            self.notices.append(f"Left out {path}: its number for each record is not used.")
            return
        if not called_steps:
            raise InputError(
                f"{path}: it has a number for each record, which could be its time step. If so, "
                "put 'dt' in the file's name. If not, move it away."
            )
        stem = _NAMES.sub("", _STEPS.sub("", path.stem)).lower()
        alike = [own for own in lists if _NAMES.sub("", own.stem).lower() == stem]
        if len(lists := alike or lists) > 1 and not _are_components(lists):
            raise InputError(
                f"{path}: its time steps could belong to {' or '.join(own.name for own in lists)}. "
                "Make records.source a table with 'file' and 'dt'."
            )
        for names in lists:
            self._give(path, self._names[names], values)
        self.notices.append(
            f"{path} gives the time steps for {' and '.join(own.name for own in lists)}."
        )

    def _give(self, path: Path, records: list[Path | None], steps: list[float]) -> None:
        for record, step in zip(records, steps, strict=True):
            if record and self.steps.setdefault(record, step) != step:
                raise InputError(f"{path}: it gives {record.name} a second time step. Keep one.")

    def _pair(self) -> None:
        if not _are_components(lists := list(self._names)):
            return
        first, second = self._names.values()
        if len(first) == len(second):
            for one, other in zip(first, second, strict=True):
                if one and other:
                    self.pairs |= dict.fromkeys((one, other), one.stem)
            self.notices.append(
                f"The records of {lists[0]} and {lists[1]} are paired line by line."
            )


def _could_be_steps(values: list[float]) -> bool:
    return _USUAL_STEPS[0] <= min(values) <= max(values) <= _USUAL_STEPS[1]


def _are_components(lists: list[Path]) -> bool:
    """As ``H1_names`` and ``H2_names`` are."""
    rest = {re.sub(r"(?i)(?<![a-z])(h[12]|[xy])(?![a-z\d])", "", own.name) for own in lists}
    return len(lists) == 2 and len(rest) == 1
