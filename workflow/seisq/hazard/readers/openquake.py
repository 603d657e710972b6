"""OpenQuake's CSV exports, and NRML 0.3 to 0.5 as OpenQuake and EFEHR write it."""

from __future__ import annotations

import re
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from seisq.hazard.readers.raw import NotACurveError, RawCurve, coordinates
from seisq.parsing.delimited import find_table, parse_number
from seisq.parsing.errors import InputError
from seisq.parsing.headings import words

DEEPEST = 50


def _not_the_mean(path: Path, kind: str) -> str:
    unusual = re.match(r"quantile|rlz|median|max", kind, re.IGNORECASE)
    return (
        f"{path}: these are '{kind}' curves. The method takes the mean hazard." if unusual else ""
    )


def read_csv(path: Path, text: str, years: float | None) -> list[RawCurve] | None:
    def is_header(cells: list[str]) -> bool:
        return {"lon", "lat"} <= set(names := list(map(words, cells))) or {"mag", "dist"} <= set(
            names
        )

    table = find_table(path, text, is_header)
    if table is None:
        return None
    header = [cell.lower() for cell in table.header]
    levels = {i: parse_number(c[4:]) for i, c in enumerate(header) if c.startswith("poe-")}
    if not levels:
        if not any(re.search(r"~|-0?[.,]\d|^poe$|^mag$|^rlz|^mean$", cell) for cell in header):
            return None
        kind = "disaggregation" if {"mag", "poe"} & set(header) else "hazard map"
        raise NotACurveError(path, "uniform hazard spectrum" if "~" in "".join(header) else kind)
    if None in levels.values():
        raise InputError(f"{path}: a column headed 'poe-' has no level after it.")

    comment = "\n".join(text.split("\n", min(table.rows))[:-1]).lower()
    stated = dict(re.findall(r"(investigation_time|imt|kind)=['\"]*([\w.()-]+)", comment))
    years = parse_number(stated.get("investigation_time", "")) or years
    if years is None:
        raise InputError(
            f"{path}, line 1: it states no investigation_time. Give the site's 'years'."
        )
    lon, lat = table.column(["lon"]), table.column(["lat"])
    return [
        RawCurve(
            stated.get("imt", ""),
            [level or 0.0 for level in levels.values()],
            [table.number(line, column) for column in levels],
            [f"{path}, line {line}"] * len(levels),
            years,
            coordinates(f"{path}, line {line}", [cells[lon or 0], cells[lat or 0]]),
            _not_the_mean(path, stated.get("kind", "")),
        )
        for line, cells in table.rows.items()
    ]


def _parse(path: Path, text: str) -> Element:
    """The tree, with tags in lower case and without their namespaces."""
    if found := re.search(r"<!(DOCTYPE|ENTITY)", text, re.IGNORECASE):
        line = text.count("\n", 0, found.start()) + 1
        raise InputError(f"{path}, line {line}: XML entities are not read. Remove the DOCTYPE.")
    parser: XMLPullParser[Element] = XMLPullParser(["start", "end"])
    depth, elements, text = 0, [], text.lstrip()
    try:
        for start in range(0, len(text), 1 << 16):
            parser.feed(text[start : start + (1 << 16)])
            for event, element in parser.read_events():  # type: ignore[misc]
                depth += 1 if event == "start" else -1
                if depth > DEEPEST:
                    raise InputError(f"{path}: nested deeper than the limit of {DEEPEST}.")
                if event == "start" and isinstance(element, Element):
                    element.tag = element.tag.rpartition("}")[2].lower()
                    elements.append(element)
        parser.close()
    except ParseError as error:
        raise InputError(f"{path}: not valid XML: {error}. Export it again.") from None
    return elements[0]


def _numbers(path: Path, parent: Element, *tags: str) -> list[float]:
    found = next((e for tag in tags for e in parent.iter(tag)), None)
    values = (
        [parse_number(word) for word in (found.text or "").split()] if found is not None else []
    )
    if not values or None in values:
        raise InputError(f"{path}: <{tags[0]}> is missing, or is not all finite numbers.")
    return [value or 0.0 for value in values]


def read_xml(path: Path, text: str, years: float | None) -> list[RawCurve]:
    root = _parse(path, text)
    curves = []
    for group in (*root.iter("hazardcurves"), *root.iter("hazardcurvefield")):
        # NRML 0.3 spreads over three elements what later versions put in one.
        holders = (*root.iter("hazardprocessing"), group, *group.iter("iml"))
        stated = {key.lower(): value for holder in holders for key, value in holder.items()}
        time = stated.get("investigationtime") or stated.get("investigationtimespan") or ""
        if not (years := parse_number(time) or years):
            raise InputError(f"{path}: it states no investigation time. Give the site's 'years'.")
        measure = stated.get("imt", "")
        measure = f"SA({stated.get('saperiod')})" if measure.upper() == "SA" else measure
        levels = _numbers(path, group, "imls", "iml")
        for site in list(group.iter("hcnode")) or group.iter("hazardcurve"):
            lon, lat = [*_numbers(path, site, "pos"), 0.0][:2]
            values, notice = _numbers(path, site, "poes", "poe"), stated.get("statistics", "")
            places = [str(path)] * len(levels)
            notice = _not_the_mean(path, notice)
            curves.append(RawCurve(measure, levels, values, places, years, (lon, lat), notice))
    if curves:
        return curves
    tags = " ".join({element.tag for element in root.iter()})
    kinds = {
        "uhs": "uniform hazard spectrum",
        "hazardmap": "hazard map",
        "disagg": "disaggregation",
    }
    for tag, kind in kinds.items():
        if tag in tags:
            raise NotACurveError(path, kind)
    raise InputError(f"{path}: this XML holds no NRML hazard curves.")
