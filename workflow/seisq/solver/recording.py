"""Stands in for OpenSeesPy while a user's script runs, and keeps the model's commands."""

from __future__ import annotations

import mmap
import os
import sys
import tempfile
from functools import partial
from itertools import pairwise
from types import BuiltinFunctionType
from typing import Any

from seisq.parsing.errors import InputError
from seisq.solver.engine import ops
from seisq.solver.model import Command

# seisq runs the analyses and reads the response itself, so a script's own are passed over.
_PASSED_OVER = """algorithm analysis analyze constraints integrator loadConst logFile numberer
    printModel reactions record recorder setTime system test wipeAnalysis""".split()  # noqa: SIM905
_DAMPING = ("rayleigh", "modalDamping")
_QUERIES = ("get", "ele", "node", "basic", "eigen", "modalProperties", "version", "section")
_NOT_QUERIES = ("element", "eleLoad", "node", "section")
_PASSED_OVER_DAMPING = (
    "its script's own damping is passed over. seisq applies Rayleigh damping at Watch.damping."
)


def _plain(value: Any) -> Any:
    return value.item() if hasattr(value, "item") else value


class Recorder:
    """Patches OpenSeesPy in place, so that it works however the script imports it.

    Nothing is restored: the process ends with the script.
    """

    def __init__(self, trail: mmap.mmap) -> None:
        """``trail`` is shared memory for the script's current line, in case OpenSees exits."""
        self.trail = trail
        self.commands: list[Command] = []
        self.notes: set[str] = set()
        ops.wipe()
        for name, original in list(vars(ops).items()):
            if isinstance(original, BuiltinFunctionType):
                setattr(ops, name, partial(self._call, name, original))
        # OpenSees explains a refusal on standard error alone.
        self._complaints = tempfile.TemporaryFile("w+", errors="replace")  # noqa: SIM115
        os.dup2(self._complaints.fileno(), 2)

    def _call(self, name: str, original: Any, *arguments: Any) -> Any:
        arguments = tuple(map(_plain, arguments))
        if name in _DAMPING or (name == "region" and "-rayleigh" in arguments):
            self.notes.add(_PASSED_OVER_DAMPING)
            return None
        if name in _PASSED_OVER:
            return 0
        if name == "pattern" and arguments[0] != "Plain":
            raise ValueError("seisq applies the ground motion. Keep only the gravity pattern")
        caller = sys._getframe(1)
        here = f"{caller.f_code.co_filename}, line {caller.f_lineno}: ".encode()
        self.trail[:] = here[-len(self.trail) :].ljust(len(self.trail), b"\0")
        said = self._complaints.seek(0, os.SEEK_END)
        try:
            result = original(*arguments)
        except Exception:
            self._complaints.seek(said)
            reason = " ".join(self._complaints.read().split())[:300]
            raise RuntimeError(f"OpenSees refuses {name}{arguments}: {reason}") from None
        if name == "wipe":
            self.commands.clear()
        elif name in _NOT_QUERIES or not name.startswith(_QUERIES):
            self.commands.append([name, *arguments])
        return result

    def heights(self, floors: list[int]) -> list[float]:
        if missing := sorted(set(floors) - set(ops.getNodeTags())):
            raise InputError(f"Watch.floors: the model has no node {missing[0]}.")
        positions = [ops.nodeCoord(node) for node in floors]
        if any(len(position) < 2 for position in positions):
            raise InputError("Watch.heights: a one-dimensional model must give its storey heights.")
        return [top[-1] - bottom[-1] for bottom, top in pairwise(positions)]
