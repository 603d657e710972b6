"""Text or CSV: one column, time and accelerations, or values wrapped over many columns."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from seisq.motions.readers import motion
from seisq.motions.readers.motion import Hints, Motion, NotARecordError
from seisq.parsing.delimited import parse_number, split
from seisq.parsing.errors import InputError
from seisq.parsing.headings import acceleration_unit, words
from seisq.parsing.numeric import Block, first_numeric_line, read_block
from seisq.parsing.units import IN_G

Array = NDArray[np.float64]

_STATED_DT = re.compile(r"\b(?:dt|time[ _]?step)\s*(?:\(s\w*\))?\s*[=:]\s*(\d*[.,]?\d+(?:e-?\d+)?)")
_TIME = re.compile(r"t(ime)?(_m?s|_sec)?")
_WORDY = re.compile(r"[a-z]{3}.* [a-z]{3}|[=:]")
_OTHER = re.compile(r"veloc|displac|\bvel|\bdisp|[(\[]\s*[cm]?m(/s(ec)?)?\s*[)\]]", re.IGNORECASE)
_DIRECTION = re.compile(
    r"(?:^|_)(h[12]|n_?s|e_?w|u_?d|up|vert\w*|[hb][hnl][enz12]|[xyzenvlt])(?:_|$)"
)


def read(path: Path, lines: list[str], hints: Hints) -> list[Motion]:
    start = first_numeric_line(lines)
    if start is None:
        raise NotARecordError(f"{path}: no known format, and no lines of numbers.")
    block = read_block(path, lines, start)
    header = [line for line in lines[:start] if line.strip(" \t;,")]
    headings = _headings(header, block.widths[0])
    if any(parse_number(cell) is not None for cell in headings) and not _WORDY.search(header[-1]):
        # A damaged first row must not pass for a heading, and be dropped.
        read_block(path, lines, lines.index(header[-1]))
    clock = next((i for i, cell in enumerate(headings) if _TIME.fullmatch(words(cell))), 0)
    if clock:
        order = [clock, *(index for index in range(len(headings)) if index != clock)]
        headings = [headings[index] for index in order]
        block = replace(block, values=block.columns(path)[order].T.ravel())
    stated = _STATED_DT.search(" ".join(header).lower())
    dt = parse_number(stated[1]) if stated else None

    first = block.values[np.cumsum([0, *block.widths[:-1]])]
    timed = block.widths[0] > 1 and len(first) > 2 and bool((np.diff(first) > 0).mean() > 0.9)
    if timed:
        dt = _time_step(path, block, headings[0] if headings else "") or dt
    dt = motion.settle_dt(path, dt, hints)

    motions = []
    for heading, values in _series(path, block, headings, hints, timed=timed):
        if not heading and not re.search("(?i)acc", " ".join(header)):
            motion.refuse_other_quantities(path, 1, " ".join(header))
        units = acceleration_unit(heading) or acceleration_unit("\n".join(header))
        direction = _DIRECTION.search(words(heading))
        scaled = values * IN_G[motion.settle_units(path, units, hints)]
        motions.append(Motion("text", scaled, dt, direction=direction[1] if direction else ""))
    return motions


def _headings(header: list[str], width: int) -> list[str]:
    """The last line before the numbers, if it has a cell for each column."""
    if not header or (width == 1 and len(header[-1].split()) > 3):
        return []
    options = (split(header[-1].lstrip("#%! "), delimiter) for delimiter in "\t;,| ")
    return next((cells for cells in options if len(cells) == width), [])


def _time_step(path: Path, block: Block, heading: str) -> float | None:
    """None if the first column only counts the samples."""
    time = block.columns(path)[0] / (1000 if re.search(r"[(\[_]ms\b", heading) else 1)
    steps, dt = np.diff(time), float(time[-1] - time[0]) / (len(time) - 1)
    if (steps == 1).all():
        return None
    # Times may be rounded in print, but may not stray from an even grid.
    strays = np.abs(time - time[0] - dt * np.arange(len(time))) > 0.25 * abs(dt)
    if strays.any() or dt <= 0:
        worst = int(np.argmax(np.abs(steps - np.median(steps))))
        raise InputError(
            f"{path}, line {block.lines[worst + 1]}: the time step is {steps[worst]:g} s here, and "
            f"{np.median(steps):g} s elsewhere. Resample the record to an even step."
        )
    return float(f"{dt:.7g}")


def _series(
    path: Path, block: Block, headings: list[str], hints: Hints, *, timed: bool
) -> list[tuple[str, Array]]:
    """The accelerations in the block, each with its heading."""
    width = block.widths[0]
    named = any(_DIRECTION.search(words(cell)) or _OTHER.search(cell) for cell in headings)
    if width > 1 and not (timed or named or hints.column):
        return [("", _unwrapped(path, block))]
    columns = list(zip(headings or [""] * width, block.columns(path), strict=True))
    if hints.column and not timed < hints.column <= width:
        raise InputError(f"{path}: column {hints.column} is not among its columns of values.")
    columns = [columns[hints.column - 1]] if hints.column else columns[timed:]
    found = [column for column in columns if not _OTHER.search(column[0])]
    if not found:
        raise NotARecordError(
            f"{path}, line {block.lines[0] - 1}: '{columns[0][0]}' is velocity or displacement. "
            "Use the acceleration file."
        )
    if len(found) > 1 and not all(_DIRECTION.search(words(heading)) for heading, _ in found):
        raise _which_column(path, block)
    return found


def _unwrapped(path: Path, block: Block) -> Array:
    """One series, read along the lines, unless it runs much more smoothly down the columns."""
    width, values = block.widths[0], block.values
    whole = len(block.lines) - (block.widths[-1] < width)
    columns = Block(values[: sum(block.widths[:whole])], block.lines[:whole], block.widths[:whole])
    down = np.abs(np.diff(columns.columns(path))).mean() if whole > 1 else np.inf
    if whole == len(block.lines) and down < 0.7 * np.abs(np.diff(values)).mean():
        raise _which_column(path, block)
    return values


def _which_column(path: Path, block: Block) -> InputError:
    return InputError(
        f"{path}, line {block.lines[0]}: its {block.widths[0]} columns are separate series. Say "
        "which is the acceleration with --column or records.column, or head them EW, NS and UD."
    )
