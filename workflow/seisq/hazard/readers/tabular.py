"""Tables of level against rate, probability or return period, and seisq's own wide table."""

from __future__ import annotations

import re
from pathlib import Path

from seisq.hazard.readers.raw import NotACurveError, RawCurve
from seisq.parsing.delimited import Table, find_table, parse_number
from seisq.parsing.errors import InputError
from seisq.parsing.headings import acceleration_unit, measure_name, words
from seisq.parsing.numeric import first_numeric_line, read_block
from seisq.parsing.units import IN_G
from seisq.study.sites import Site

_LEVEL = re.compile(r"(level|iml?|intensity|acceleration|ground_motion|spectral|sa|pga|avgsa)(_|$)")
_QUANTITIES = {
    "return_period": re.compile(r"return|^(rp|tr)(_|$)"),
    "probability": re.compile(r"prob|^a?poe(?![a-z])|^pe(_|$)"),
    "rate": re.compile(r"rate|freq|lambda|^(mafe?|mar|afe)(_|$)"),
}


def _quantity(heading: str) -> str | None:
    return next((name for name, word in _QUANTITIES.items() if word.search(words(heading))), None)


def _level_column(header: list[str]) -> int | None:
    found = (
        i for i, cell in enumerate(header) if _LEVEL.match(words(cell)) and not _quantity(cell)
    )
    return min(found, key=lambda i: measure_name(header[i]) is not None, default=None)


def _is_header(cells: list[str]) -> bool:
    level = _level_column(cells)
    others = [cell for index, cell in enumerate(cells) if index != level]
    return level is not None and any(_quantity(cell) or measure_name(cell) for cell in others)


def read_table(path: Path, text: str, site: Site) -> list[RawCurve]:
    lines = text.split("\n")
    start = first_numeric_line(lines)
    above = [line for line in lines[: start or 0] if line.strip(" \t;,")]
    if above and re.match(
        r"\W*(periods?|t)\s*([^\w\s]|\t|\s+(p?sa|uhs))", above[-1], re.IGNORECASE
    ):
        raise NotACurveError(path, "spectrum")
    # Only the last line before the numbers can be their header: a title may look like one.
    blank = max(index for index in range(start or 0) if lines[index] in above) if above else 0
    table = find_table(path, "\n".join([""] * blank + lines[blank:]), _is_header)
    if table is None and start is not None:
        return [_bare(path, lines, start, site)]
    if table is None:
        raise InputError(
            f"{path}: no known hazard format. A table has a column 'level' beside 'rate', "
            "'probability' or 'return_period'."
        )
    level = _level_column(table.header) or 0
    columns = [i for i, cell in enumerate(table.header) if i != level and measure_name(cell)]
    if columns and measure_name(table.header[level]):
        raise NotACurveError(path, "table of spectral values")
    columns = columns or [i for i, cell in enumerate(table.header) if _quantity(cell)][:1]
    return [_column(table, level, column, site) for column in columns]


def _column(table: Table, level: int, column: int, site: Site) -> RawCurve:
    heading, axis = table.header[column], table.header[level]
    quantity = _quantity(heading)
    if quantity and site.quantity not in (None, quantity):
        raise InputError(f"{table.path}: '{heading}' is no {site.quantity}. Remove 'quantity'.")
    stated = re.search(r"(\d+)[\s_-]*(?:y|[()]|$)", heading.lower()) if quantity else None
    annual = re.search(r"annual|apoe|per[\s_]year", heading.lower())
    years = 1.0 if annual else parse_number(stated[1]) if stated else None
    if quantity == "probability" and years and site.years not in (None, years):
        raise InputError(f"{table.path}: '{heading}' is not for {site.years:g} years.")
    share = 0.01 if re.search(r"%|per[\s_]?cent", heading.lower()) else 1.0
    named = re.sub(r"(?i)\s*([(\[][^\d()]*(/s\S*)?[)\]]|_g)$", "", axis)
    return _curve(
        measure_name(heading) or measure_name(named) or "",
        [
            value * IN_G[acceleration_unit(axis) or site.units or "g"]
            for value in table.numbers(level)
        ],
        [value * share for value in table.numbers(column)],
        [f"{table.path}, line {line}" for line in table.rows],
        quantity or site.quantity or "rate",
        years or site.years,
    )


def _bare(path: Path, lines: list[str], start: int, site: Site) -> RawCurve:
    """Two columns without headings."""
    block = read_block(path, lines, start)
    columns = block.columns(path).tolist()
    if len(columns) != 2:
        raise InputError(
            f"{path}, line {block.lines[0]}: {len(columns)} columns without known headings. Head "
            "them 'level' and 'rate', 'probability' or 'return_period'."
        )
    return _curve(
        "",
        [level * IN_G[site.units or "g"] for level in columns[0]],
        columns[1],
        [f"{path}, line {line}" for line in block.lines],
        site.quantity or ("probability" if site.years else "rate"),
        site.years,
        ""
        if site.quantity or site.years
        else f"{path} has no known headings, and was read as levels in {site.units or 'g'} and "
        "annual rates. If it holds something else, give the site's 'quantity'.",
    )


def _curve(
    measure: str,
    levels: list[float],
    values: list[float],
    places: list[str],
    quantity: str,
    years: float | None,
    notice: str = "",
) -> RawCurve:
    if quantity == "probability" and not years:
        raise InputError(
            f"{places[0]}: a probability in how many years? Give the site's 'years', or --years."
        )
    if quantity == "return_period":
        if min(values) <= 0:
            raise InputError(
                f"{places[values.index(min(values))]}: a return period must be positive."
            )
        values = [1 / value for value in values]
    return RawCurve(
        measure, levels, values, places, years if quantity == "probability" else None, None, notice
    )
