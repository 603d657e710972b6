"""Tables in text files, as spreadsheets and people write them."""

from __future__ import annotations

import csv
import math
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path

from seisq.parsing.errors import InputError
from seisq.parsing.headings import words

HEADER_LINES = 200
_DELIMITERS = ("\t", ";", ",", "|", " ")
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?", re.ASCII)


def is_comment(line: str) -> bool:
    """A spreadsheet's error value starts like a comment, but stands for a lost number."""
    return bool(re.match(r"\s*#(?!N/A|[A-Z/0]+[!?])", line))


def parse_number(cell: str) -> float | None:
    """A finite number, with a decimal point or comma, and an E or a Fortran D."""
    plain = cell.lower().replace(",", ".").replace("d", "e")
    return float(plain) if _NUMBER.fullmatch(plain) and math.isfinite(float(plain)) else None


@dataclass(frozen=True)
class Table:
    """``rows`` maps a line's number to its cells, one for each header cell."""

    path: Path
    header: list[str]
    rows: dict[int, list[str]]

    def column(self, names: Collection[str]) -> int | None:
        """The one column whose heading is among the names, whatever its case or unit."""
        found = [index for index, cell in enumerate(self.header) if words(cell) in names]
        if len(found) > 1:
            both = " and ".join(f"'{self.header[index]}'" for index in found[:2])
            raise InputError(f"{self.path}: the columns {both} mean the same. Rename one.")
        return found[0] if found else None

    def number(self, line: int, column: int) -> float:
        value = parse_number(self.rows[line][column])
        if value is None:
            raise InputError(
                f"{self.path}, line {line}: '{self.rows[line][column][:40]}' under "
                f"'{self.header[column]}' is not a number. Write it as 0.0125 or 1.25e-2."
            )
        return value

    def numbers(self, column: int) -> list[float]:
        commas = [line for line, row in self.rows.items() if "," in row[column]]
        if commas and any("." in row[column] for row in self.rows.values()):
            raise InputError(
                f"{self.path}, line {commas[0]}: '{self.header[column]}' has numbers with commas "
                "and with points. Use one decimal mark, and no thousands separator."
            )
        return [self.number(line, column) for line in self.rows]


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        # A unit in brackets belongs to the word before it.
        line = " ".join(line.split()).replace(" (", "(").replace(" [", "[")
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        cells = [line]
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def find_table(path: Path, text: str, is_header: Callable[[list[str]], bool]) -> Table | None:
    """The table under the first line that is a header. Titles and comments are passed over."""
    lines = text.split("\n")
    for start, line in enumerate(lines[:HEADER_LINES], start=1):
        for delimiter in _DELIMITERS:
            header = split(line.lstrip("# "), delimiter)
            if header and is_header(header):
                return Table(path, header, _rows(path, lines, start, delimiter, header))
    return None


def _rows(
    path: Path, lines: list[str], start: int, delimiter: str, header: list[str]
) -> dict[int, list[str]]:
    rows = {}
    for number, line in enumerate(lines[start:], start=start + 1):
        cells = split(line, delimiter)
        if not cells or cells == header or is_comment(line):
            continue
        if len(cells) > len(header):
            raise InputError(
                f"{path}, line {number}: {len(cells)} values under {len(header)} headings. "
                "Are there decimal commas between commas?"
            )
        rows[number] = cells + [""] * (len(header) - len(cells))
    if not rows:
        raise InputError(f"{path}: there are no rows under the header in line {start}.")
    return rows
