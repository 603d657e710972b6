"""Reads the runs of an IDA or of stripes, from any program."""

from __future__ import annotations

import re
from pathlib import Path
from statistics import median

from seisq.parsing.delimited import Table, find_table, parse_number
from seisq.parsing.errors import InputError
from seisq.parsing.headings import acceleration_unit, words
from seisq.parsing.text import read_text
from seisq.parsing.units import IN_G
from seisq.storage.rows import RunRow
from seisq.systems.imported import Imported

_IM = ("im", "im_g", "intensity", "sa", "sa_g", "avgsa", "avgsa_g", "sa_t1")
_DRIFT = ("max_drift", "drift", "peak_drift", "idr", "midr", "max_idr", "theta_max", "edp")
_RECORD = ("record", "record_id", "gm", "gm_id", "ground_motion")
_FLAG = ("collapse", "collapsed", "is_collapse", "collapse_flag", "outcome")

_COLLAPSE = re.compile(r"\+?(inf|infinity|∞|1[.,]#inf)|c|col|collapsed?|failed|failure")
_UNRESOLVED = re.compile(r"non_?converged|not_converged|unresolved|crashed|timed_out")
_YES, _NO = (
    ("1", "1.0", "true", "yes", "y"),
    ("", "0", "0.0", "false", "no", "n", "completed", "ok"),
)
# No drift is this large in any unit, so it stands for collapse.
_SENTINEL = 99.0


def _outcome(table: Table, line: int, drift: int, flag: int | None) -> tuple[str, float | None]:
    cell, mark = (
        table.rows[line][drift].lower(),
        "" if flag is None else table.rows[line][flag].lower(),
    )
    value = parse_number(cell)
    if value is not None and value < 0:
        raise InputError(f"{table.path}, line {line}: a peak drift cannot be negative.")
    if mark in _YES or _COLLAPSE.fullmatch(mark) or _COLLAPSE.fullmatch(cell):
        return "collapsed", None
    if _UNRESOLVED.fullmatch(words(mark)) or _UNRESOLVED.fullmatch(words(cell)):
        return "nonconverged", None
    if mark not in _NO:
        raise InputError(
            f"{table.path}, line {line}: '{mark[:40]}' is no collapse flag. Write 1 or 0."
        )
    if value is None:
        raise InputError(
            f"{table.path}, line {line}: '{cell[:40]}' is not a drift. Write a number, 'collapse' "
            "or 'nonconverged'."
        )
    return ("collapsed", None) if value >= _SENTINEL else ("completed", value)


def _drift_scale(table: Table, heading: str, drifts: dict[int, float], settings: Imported) -> float:
    stated = "percent" if "%" in heading else None
    if stated and settings.drift_unit == "ratio":
        raise InputError(f"{table.path}: '{heading}' is in per cent. Remove 'drift_unit'.")
    if not (unit := stated or settings.drift_unit) and drifts and median(drifts.values()) > 0.15:
        line = max(drifts, key=drifts.__getitem__)
        raise InputError(
            f"{table.path}, line {line}: drifts such as {drifts[line]:g} look like per cent. Give "
            "the archetype 'drift_unit: percent', or 'ratio' if they are not."
        )
    return 0.01 if unit == "percent" else 1.0


def read_runs(settings: Imported, collapse_drift: float) -> list[RunRow]:
    """Rows of the runs table. A drift beyond ``collapse_drift`` is collapse, as in seisq's own."""
    path = Path(settings.ida).expanduser()

    def is_header(cells: list[str]) -> bool:
        return all(any(words(cell) in names for cell in cells) for names in (_IM, _DRIFT))

    table = find_table(path, read_text(path), is_header)
    if table is None:
        raise InputError(f"{path}: no header with the columns 'record', 'im' and 'max_drift'.")
    im, drift = table.column(_IM) or 0, table.column(_DRIFT) or 0
    record, pair, flag = (table.column(names) for names in (_RECORD, ("pair",), _FLAG))
    unit = acceleration_unit(table.header[im]) or settings.im_unit or "g"
    outcomes = {line: _outcome(table, line, drift, flag) for line in table.rows}
    finite = {line: value for line, (_, value) in outcomes.items() if value is not None}
    scale = _drift_scale(table, table.header[drift], finite, settings)

    rows: dict[tuple[str, float], RunRow] = {}
    for (line, cells), level in zip(table.rows.items(), table.numbers(im), strict=True):
        outcome, value = outcomes[line]
        level, name = level * IN_G[unit], f"line {line}" if record is None else cells[record]
        if level == 0 and value == 0:
            continue
        if not 0 < level <= 100:
            raise InputError(f"{path}, line {line}: an intensity of {level:g} g is implausible.")
        if not name or (name, level) in rows:
            raise InputError(
                f"{path}, line {line}: each row needs a record and an intensity of its own. Put "
                "each archetype in a file, and give the components of a pair different names."
            )
        peak = None if value is None else value * scale
        rows[name, level] = {
            "record": name,
            "pair": (pair is not None and cells[pair]) or name,
            "im": level,
            "outcome": "collapsed" if (peak or 0) >= collapse_drift else outcome,
            "reason": "",
            "max_drift": peak,
        }
    if not rows:
        raise InputError(f"{path}: it has no runs above zero intensity.")
    return list(rows.values())
