"""What is found in one input."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from seisq.parsing.errors import listed
from seisq.report.sketch import Panel


@dataclass(frozen=True)
class Finding:
    """Its numbers, its lines for the terminal, its notices, and what to draw of it."""

    values: dict[str, Any]
    lines: list[str]
    notices: list[str]
    panels: Callable[[], list[Panel]]


def read_from(used: dict[str, list[str]]) -> list[str]:
    return ["Read from", *(f"  {role}: {listed(names, 8)}" for role, names in used.items())]
