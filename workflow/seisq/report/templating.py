"""Fills the templates. In HTML, users' text is escaped."""

from __future__ import annotations

import math
from typing import Any

import jinja2

from seisq.report.drawing import drawn
from seisq.report.wording import duration, margin, probability, size, years
from seisq.storage.bundle import PACKAGE


def _missing(value: Any) -> bool:
    return value is None or math.isnan(value)


def _number(value: Any, form: str = ".2f", scale: float = 1.0) -> str:
    return "–" if _missing(value) else format(value * scale, form)


def _margin(value: Any) -> str:
    return "–" if _missing(value) else margin(value)


def fill(template: str, **values: Any) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([PACKAGE / "report/templates", PACKAGE]),
        autoescape=not template.endswith(".txt"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"number": _number, "margin": _margin, "years": years, "drawn": drawn}
    environment.filters |= {"duration": duration, "size": size, "probability": probability}
    return environment.get_template(template).render(**values)
