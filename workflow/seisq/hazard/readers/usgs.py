"""The JSON of the USGS hazard services, static and dynamic. Its values are annual rates."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from seisq.hazard.readers.openquake import DEEPEST
from seisq.hazard.readers.raw import RawCurve
from seisq.parsing.errors import InputError


def read_json(path: Path, text: str) -> list[RawCurve]:
    depth = 0
    for bracket in re.finditer(r"[\[\]{}]", text):
        depth += 1 if bracket[0] in "[{" else -1
        if depth > DEEPEST:
            raise InputError(f"{path}: nested deeper than the limit of {DEEPEST}.")
    try:
        return list(_curves(path, json.loads(text)["response"]))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not valid JSON: {error.msg}.") from None
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError):
        raise InputError(
            f"{path}: this is not a USGS hazard response with levels and rates for each curve. "
            "Save the service's raw data."
        ) from None


def _curves(path: Path, response: Any) -> Iterator[RawCurve]:
    for entry in response["hazardCurves"] if isinstance(response, dict) else response:
        about = entry.get("metadata", entry)
        measure = re.sub(r"SA(\d+)P(\d+)", r"SA(\1.\2)", about["imt"]["value"])
        for data in entry["data"]:
            if data.get("component", "Total") != "Total":
                continue
            if "values" in data:
                levels, rates = data["values"]["xs"], data["values"]["ys"]
            else:
                levels = about.get("xvals") or about["xvalues"]
                rates = data.get("yvals") or data["yvalues"]
            site = about | data
            yield RawCurve(
                measure,
                [float(level) for level in levels],
                [float(rate) for rate in rates],
                [str(path)] * max(len(levels), 1),
                location=(float(site["longitude"]), float(site["latitude"]))
                if "longitude" in site
                else None,
            )
