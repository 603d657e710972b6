"""Turns the forms that only OpenSees's Tcl interpreter knows into those of OpenSeesPy."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import count, pairwise, takewhile
from typing import Any

from seisq.solver.model import Command

_INTEGER = re.compile(r"[+-]?1?\d{1,9}")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_BEAMS = ("forceBeamColumn", "nonlinearBeamColumn", "dispBeamColumn", "elasticForceBeamColumn")
_RIGID = 1e15
_NAMES = {
    ("geomTransf", "LinearWithPDelta"): "PDelta",
    ("patch", "quadr"): "quad",
    ("patch", "quadrilateral"): "quad",
    ("patch", "rectangular"): "rect",
    ("section", "fiberSec"): "Fiber",
    ("timeSeries", "Series"): "Path",
    ("timeSeries", "Sine"): "Trig",
    ("pattern", "MultiSupport"): "MultipleSupport",
    ("system", "SparseGeneral"): "UmfPack",
    ("system", "SparseSPD"): "UmfPack",
    ("system", "Mumps"): "UmfPack",
}


def values(words: Iterable[str]) -> list[Any]:
    """Up to a comment that lacks its semicolon. A list of numbers counts as its members."""
    found: list[Any] = []
    for word in takewhile(lambda own: not own.startswith("#"), words):
        parts = word.split()
        if all(map(_NUMBER.fullmatch, parts)):
            found += [int(own) if _INTEGER.fullmatch(own) else float(own) for own in parts]
        else:
            found.append(word)
    return found


def _spread(arguments: Iterable[Any]) -> list[Any]:
    """With the words of each argument that has several, such as ``"Series -dt 0.01"``."""
    words = re.compile(r'\{([^}]*)\}|"([^"]*)"|(\S+)')
    return [
        part
        for own in arguments
        for part in (values(map("".join, words.findall(own))) if isinstance(own, str) else [own])
    ]


def _without(arguments: list[Any], flag: str, length: int) -> tuple[list[Any], list[Any]]:
    """The flag's values, and the other arguments."""
    if flag not in arguments:
        return [], arguments
    at = arguments.index(flag)
    return arguments[at + 1 : at + 1 + length], arguments[:at] + arguments[at + 1 + length :]


class Translator:
    """What Tcl defines in passing gets a tag of its own."""

    def __init__(self) -> None:
        self._tags = count(1_700_000_000)
        self._in_3d = False

    def commands(self, name: str, arguments: list[Any]) -> Iterator[Command]:
        kind = arguments[0] if arguments else ""
        arguments = [_NAMES.get((name, kind), kind), *arguments[1:]] if arguments else []
        if name == "model":
            sizes = arguments[1:]
            if "-ndm" not in sizes:
                sizes = [
                    word for pair in zip(("-ndm", "-ndf"), sizes, strict=False) for word in pair
                ]
            self._in_3d = sizes[sizes.index("-ndm") + 1] == 3
            yield ["model", "basic", *sizes]
        elif (name, kind) == ("integrator", "Newmark") and len(arguments) == 7:
            yield ["rayleigh", *arguments[3:]]
            yield [name, *arguments[:3]]
        elif name == "section" and arguments[0] == "Fiber" and self._in_3d and not arguments[2:]:
            # Older versions took it to be rigid in torsion, unless an aggregator said otherwise.
            yield [name, *arguments, "-GJ", _RIGID]
        elif name == "recorder" and arguments[1:] and not str(arguments[1]).startswith("-"):
            yield ["display", name, *arguments]
        elif name in ("wipe", "wipeAnalysis"):
            yield [name]
        elif name == "system":
            yield [name, arguments[0]]
        elif name == "eigen":
            yield [name, *(own for own in arguments if own not in ("frequency", "generalized"))]
        elif name in ("pattern", "groundMotion"):
            yield from self._with_series(name, arguments)
        elif name == "element" and kind in _BEAMS:
            yield from self._beam(*_spread(arguments))
        elif name == "element" and kind == "beamWithHinges":
            yield from self._beam_with_hinges(*arguments[1:])
        else:
            yield [name, *arguments]

    def _with_series(self, name: str, arguments: list[Any]) -> Iterator[Command]:
        if arguments[0] == "Plain" and isinstance(arguments[2], str):
            own, rest = _without(_spread(arguments[2:]), "-fact", 1)
            yield from self.commands("timeSeries", [rest[0], tag := next(self._tags), *rest[1:]])
            yield [name, *arguments[:2], tag, *["-fact"] * len(own), *own]
            return
        for at, (flag, series) in enumerate(pairwise(list(arguments)), start=1):
            if flag in ("-accel", "-vel", "-disp") and isinstance(series, str):
                kind, *rest = _spread([series])
                arguments[at] = next(self._tags)
                yield from self.commands("timeSeries", [kind, arguments[at], *rest])
        yield [name, *arguments]

    def _beam(self, kind: str, tag: int, start: int, end: int, *given: Any) -> Iterator[Command]:
        rule, rest = _without(list(given), "-integration", 1)
        points = next(self._tags)
        fixed = [*takewhile(lambda own: not re.match("-[a-z]", str(own)), rest)]
        options, default = rest[len(fixed) :], "Legendre" if kind[0] == "d" else "Lobatto"
        if options[:1] == ["-sections"]:
            number = fixed[0]
            sections, transformation = options[1 : 1 + number], options[1 + number]
            integration = [*(rule or [default]), points, number, *sections]
            options = options[2 + number :]
        elif isinstance(fixed[1], str):
            transformation, integration = fixed[0], [fixed[1], points, *fixed[2:]]
        else:
            number, section, transformation = fixed[:3]
            integration = [*(rule or [default]), points, section, number]
        yield ["beamIntegration", *integration]
        kind = "forceBeamColumn" if kind == "nonlinearBeamColumn" else kind
        yield ["element", kind, tag, start, end, transformation, points, *options]

    def _beam_with_hinges(self, tag: int, start: int, end: int, *given: Any) -> Iterator[Command]:
        fixed = [*takewhile(lambda own: not isinstance(own, str), given)]
        yield ["section", "Elastic", interior := next(self._tags), *fixed[4:-1]]
        hinges = (fixed[-1], "HingeRadau", *fixed[:4], interior, *given[len(fixed) :])
        yield from self._beam("forceBeamColumn", tag, start, end, *hinges)
