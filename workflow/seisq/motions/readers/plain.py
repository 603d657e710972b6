"""Text, CSV or a sheet: one column, time and accelerations, or values wrapped over many columns."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from seisq.motions.readers import motion
from seisq.motions.readers.motion import Hints, Motion, NotARecordError
from seisq.parsing.block import Block, first_numeric_line, read_block
from seisq.parsing.columns import Account, NoTableError, locate
from seisq.parsing.delimited import find_table, headings_over, is_comment
from seisq.parsing.errors import InputError
from seisq.parsing.headings import acceleration_unit, read_heading, words
from seisq.parsing.numbers import is_number, parse_number
from seisq.parsing.table import Array, Table
from seisq.parsing.units import ACCELERATION, IN_G, TIME

ROLES = ("time", "acceleration")

_VALUE = r"\s*(?:[(\[]\s*(\w+)\s*[)\]])?\s*[=:][ \t]*(\d*[.,]?\d+(?:e[+-]?\d+)?)[ \t]*(ms\b)?"
_STATED_STEP = re.compile(r"\b(?:dt|time[ _]?step|sampl\w+[ _]?(?:interval|period))" + _VALUE)
_STATED_RATE = re.compile(r"\bsampl\w+[ _]?(?:rate|freq\w*)" + _VALUE)
_STATED_COUNT = re.compile(r"^number of data\s*:\s*(\d+)\s*$", re.MULTILINE)
_STATED_UNIT = re.compile(r"^\W*units?\s*[=:]\s*(\S.*?)\s*$", re.MULTILINE)
_WORDY = re.compile(r"[a-z]{3}.* [a-z]{3}|[=:]")
_OTHER = re.compile(r"veloc|displac|\bvel|\bdisp|[(\[]\s*[cm]?m(/s(ec)?)?\s*[)\]]", re.IGNORECASE)
_SPECTRAL = re.compile(r"(periods?|per|freq|frequency|psa|psv|sd)(_(s|sec|hz|g|\d+))*")
_DIRECTION = re.compile(
    r"(?:^|_)(h[12]|n_?s|e_?w|u_?d|up|vert\w*|[hb][hnl][enz12]|[xyzenvlt])(?:_|$)"
)


def _is_time(heading: str) -> bool:
    return read_heading(heading, TIME).name in ("t", "time")


def _is_acceleration(heading: str) -> bool:
    named = "acc" in words(heading) or read_heading(heading, ACCELERATION).unit
    return bool(named) and not _OTHER.search(heading)


def direction_of(heading: str) -> str:
    found = _DIRECTION.search(words(heading)) or _DIRECTION.search(
        words(re.sub(r"[][()]", " ", heading))
    )
    return found[1] if found else ""


def is_timed(cells: list[str]) -> bool:
    return any(map(_is_time, cells)) and any(map(_is_acceleration, cells))


def is_header(cells: list[str]) -> bool:
    known = any(_is_time(cell) or _is_acceleration(cell) for cell in cells)
    return len(cells) > 1 and known and not any(map(is_number, cells))


def _rises(values: Array) -> bool:
    return len(values) > 2 and bool((np.diff(values) > 0).mean() > 0.9)


def _is_wrapped(path: Path, block: Block, headings: list[str]) -> bool:
    """One series along the lines, unless it has times, names, or runs more smoothly downwards."""
    width, values = block.widths[0], block.values
    if width == 1 or _rises(values[np.cumsum([0, *block.widths[:-1]])]):
        return False
    if any(direction_of(own) or _OTHER.search(own) for own in headings):
        return False
    whole = len(block.lines) - (block.widths[-1] < width)
    columns = Block(values[: sum(block.widths[:whole])], block.lines[:whole], block.widths[:whole])
    down = np.abs(np.diff(columns.columns(path))).mean() if whole > 1 else np.inf
    if any(map(_is_time, headings)) and any(map(_rises, columns.columns(path))):
        return False
    return not (whole == len(block.lines) and down < 0.7 * np.abs(np.diff(values)).mean())


def _of_numbers(path: Path, lines: list[str], start: int, hints: Hints) -> Table:
    block = read_block(path, lines, start)
    headings, top = headings_over(lines, start, block.widths[0])
    if len(headings) == 1 and len(headings[0].split()) > 3:
        headings, top = [""], start
    if any(parse_number(cell) is not None for cell in headings) and not _WORDY.search(lines[top]):
        # A damaged first row must not pass for a heading, and be dropped.
        read_block(path, lines, top)
        headings, top = [""] * len(headings), start
    if not (hints.column or hints.said.columns) and _is_wrapped(path, block, headings):
        lines_of = np.repeat(block.lines, block.widths).tolist()
        block, headings, top = Block(block.values, lines_of, [1] * len(lines_of)), [""], start
    cells = [list(map(repr, column.tolist())) for column in block.columns(path)]
    return Table(path, headings, cells, block.lines, "\n".join(lines[:top]))


def _starts_with_values(table: Table) -> bool:
    """In every column that ends in one, which a line of the header would not."""
    return all(is_number(cells[0]) for cells in table.cells if is_number(cells[-1]))


def _with_text(path: Path, text: str, hints: Hints) -> Table:
    """Where no line is all numbers."""
    try:
        table = locate(path, text, is_header, hints.said)
    except NoTableError as error:
        raise NotARecordError(f"{error} No format of records fits it.") from None
    if not (hints.said.columns or hints.column or is_header(table.header)):
        refusal = Account(table, hints.said, ROLES).missing({"time": "s", "acceleration": "g"})
        raise NotARecordError(str(refusal))
    return table


def _headed(path: Path, text: str) -> Table | None:
    with suppress(InputError):
        found = find_table(path, text, is_header)
        return found if found and _starts_with_values(found) else None
    return None


def _table(path: Path, text: str, lines: list[str], hints: Hints) -> Table:
    """Numbers alone may touch or wrap. With text or gaps among them, they are like any table."""
    if (start := first_numeric_line(lines)) is None:
        return _with_text(path, text, hints)
    above = next((line for line in reversed(lines[:start]) if line.strip(" \t;,")), "")
    # Only the first rows may have a remark.
    like_a_row = any(map(is_number, re.split(r"[\s;,|]+", above))) and not is_comment(above)
    if like_a_row and (headed := _headed(path, text)) and headed.lines[0] <= start:
        return headed
    try:
        table = _of_numbers(path, lines, start, hints)
    except InputError:
        if (headed := _headed(path, text)) and (is_timed(headed.header) or hints.said.columns):
            return headed
        filled = [line for line in lines[start : start + 1000] if line.strip()]
        if 2 * sum(not re.search(r"[^\W\dedED]{3}", line) for line in filled) < len(filled):
            raise NotARecordError(f"{path}: most of its lines are text, as in a log.") from None
        raise
    # An empty column would put the later ones under the wrong headings.
    gaps = not any(table.header) and re.search(r"[,;\t]", above)
    return headed if gaps and (headed := _headed(path, text)) and is_timed(headed.header) else table


def _time_step(account: Account, column: int) -> float | None:
    """None if the column only counts the samples."""
    table = account.table
    titled = not (_is_time(table.header[column]) or account.is_said(column))
    unit = read_heading(table.header[column], TIME).unit if titled else account.unit(column, TIME)
    if titled and table.header[column] and not unit:
        account.remarks.append(f"{table.path}: {table.name(column)} is taken for the time in s.")
    time = table.numbers(column) * TIME.factors[unit or "s"]
    if len(time) < 2 or ((steps := np.diff(time)) == 1).all():
        return None
    dt = float(time[-1] - time[0]) / (len(time) - 1)
    # Times may be rounded in print, but may not stray from an even grid.
    strays = np.abs(time - time[0] - dt * np.arange(len(time))) > 0.25 * abs(dt)
    if strays.any() or dt <= 0:
        worst = int(np.argmax(np.abs(steps - np.median(steps))))
        raise InputError(
            f"{table.place(worst + 1)}: the time step is {steps[worst]:g} s here, and "
            f"{np.median(steps):g} s elsewhere. Resample the record to an even step."
        )
    return float(f"{dt:.7g}")


def _stated_step(above: str) -> float | None:
    if (step := _STATED_STEP.search(above)) and (unit := TIME.unit(step[1] or step[3] or "s")):
        return (parse_number(step[2]) or 0.0) * TIME.factors[unit]
    if (rate := _STATED_RATE.search(above)) and rate[1] in (None, "hz", "sps"):
        return 1 / value if (value := parse_number(rate[2])) else None
    return None


def _step(account: Account, hints: Hints) -> float:
    table = account.table
    stated = _stated_step(table.above.lower())
    timed = next((_time_step(account, column) for column in account.of("time")), None)
    if timed and stated and not math.isclose(timed, stated, rel_tol=0.01):
        account.remarks.append(
            f"{table.path}: its times, {timed:g} s apart, are used, not its header's {stated:g} s."
        )
    return motion.settle_dt(table.path, timed or stated, hints)


def _find_series(account: Account, hints: Hints) -> list[int]:
    table, header = account.table, account.table.header
    if not account.of("acceleration") and hints.column:
        if not 0 < hints.column <= len(header):
            raise InputError(
                f"{table.path}: column {hints.column} is not among its columns of values."
            )
        account.take("acceleration", [hints.column - 1])
    if (
        len(header) > 1
        and account.one("time", _is_time) is None
        and all(map(is_number, table.cells[0]))
    ):
        if _rises(table.numbers(0)) and account.roles.get(0) == "acceleration":
            raise InputError(f"{table.path}: column 1 is not among its columns of values.")
        if _rises(table.numbers(0)) and 0 not in account.roles:
            account.take("time", [0])
    if found := account.of("acceleration"):
        return found
    numeric = [own for own in account.free() if any(map(is_number, table.cells[own][:1000]))]
    if not (found := [own for own in numeric if not _OTHER.search(header[own])]):
        if not numeric:
            raise NotARecordError(str(account.missing({"acceleration": "g"})))
        raise NotARecordError(
            f"{table.path}, line {table.lines[0] - 1}: {table.name(numeric[0])} is velocity or "
            "displacement. Use the acceleration file."
        )
    if named := [own for own in found if _is_acceleration(header[own])]:
        found = [own for own in found if own in named or len(direction_of(header[own])) > 1]
    if len(found) > 1 and not all(direction_of(header[own]) for own in found):
        raise account.refusal(
            f"its {len(found)} columns of values are separate series.",
            {"acceleration": found[0] + 1},
            "Head them EW, NS and UD, or pick one with --column or records.column.",
        )
    return account.take("acceleration", found)


def _unit(account: Account, column: int, hints: Hints) -> str:
    table, heading = account.table, account.table.header[column]
    if account.said_unit(column):
        return account.unit(column, ACCELERATION) or "g"
    own, line = (
        read_heading(heading, ACCELERATION),
        _STATED_UNIT.search(f"{table.above}\n{heading}".lower()),
    )
    stated = own.unit or (
        None if own.unknown and _is_acceleration(heading) else acceleration_unit(heading)
    )
    if not stated and own.unknown and (_is_acceleration(heading) or len(table.header) > 1):
        return account.unit(column, ACCELERATION, hints.units) or "g"
    if not stated and line and not (stated := acceleration_unit(line[1])):
        account.remarks += motion.unknown_unit(table.path, line[1], hints)
        return motion.settle_units(table.path, None, hints)
    return motion.settle_units(table.path, stated or acceleration_unit(table.above), hints)


def _refuse_spectra(table: Table) -> None:
    last_line = re.split(r"[\s;,]+", table.above.rstrip().rpartition("\n")[2].lstrip("# "))
    spectral = any(_SPECTRAL.fullmatch(words(own)) for own in (*table.header, last_line[0]))
    if spectral and not _changes_sign(table.cells):
        raise NotARecordError(f"{table.path}: it holds a spectrum. Use the acceleration file.")


def _changes_sign(columns: list[list[str]]) -> bool:
    return any(cell[:1] == "-" and parse_number(cell) for cells in columns for cell in cells)


def _doubt_the_signs(account: Account, hints: Hints) -> None:
    """Lists, spectra and logs have no negative numbers."""
    table = account.table
    if not any(map(_is_acceleration, table.header)) and not _changes_sign(table.cells):
        text = f"{table.path}: its values never change sign, as an acceleration does."
        if hints.among_others:
            raise NotARecordError(text)
        account.remarks.append(text)


def read(path: Path, text: str, lines: list[str], hints: Hints) -> list[Motion]:
    table = _table(path, text, lines, hints)
    _refuse_spectra(table)
    account = Account(table, hints.said, ROLES)
    _doubt_the_signs(account, hints)
    columns = _find_series(account, hints)
    if not any(table.header[own] for own in columns) and "acc" not in table.above.lower():
        motion.refuse_other_quantities(path, 1, table.above)
    if count := _STATED_COUNT.search(table.above.lower()):
        line = table.above.count("\n", 0, count.start()) + 1
        motion.check_count(path, line, int(count[1]), len(table.lines))
    dt = _step(account, hints)
    first, *others = (
        Motion(
            "text",
            table.numbers(column) * IN_G[_unit(account, column, hints)],
            dt,
            direction=direction_of(table.header[column]),
        )
        for column in columns
    )
    return [replace(first, notices=account.notices), *others]
