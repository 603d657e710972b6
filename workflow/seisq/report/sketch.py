"""What a simple figure shows, said without the cost of importing Matplotlib."""

from __future__ import annotations

from dataclasses import dataclass

from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Trace:
    """``style`` is Matplotlib's. With ``shares``, each point is a disc of that share's area."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    style: str = "-"
    shares: ArrayLike | None = None


@dataclass(frozen=True)
class Panel:
    """``log`` names the axes that are logarithmic."""

    xlabel: str
    ylabel: str
    traces: list[Trace]
    log: str = ""
    title: str = ""
