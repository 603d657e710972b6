"""Where a script was, and what OpenSees said there. Both outlive a process that OpenSees ends."""

from __future__ import annotations

import mmap
import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from seisq.parsing.errors import InputError
from seisq.solver.isolation import Result, isolated

_TIME_LIMIT = 600.0
_SIZE, _MOST_WORDS = 1024, 400


class Trail:
    def __init__(self, scratch: Path) -> None:
        self.scratch, self._shared = scratch, mmap.mmap(-1, _SIZE)
        # OpenSees explains itself on standard error alone.
        self.log = scratch / "said"
        self._said = os.open(self.log, os.O_RDWR | os.O_CREAT | os.O_APPEND)

    def listen(self) -> None:
        os.dup2(self._said, 2)

    def mark(self, place: str) -> None:
        """Only what is said from now on belongs to this place."""
        text = f"{os.fstat(self._said).st_size} {place[-240:]}".encode(errors="replace")
        self._shared[:] = text.ljust(_SIZE, b"\0")

    def _marked(self) -> tuple[int, str]:
        start, _, place = self._shared[:].rstrip(b"\0").decode().partition(" ")
        return int(start or 0), place

    def words(self) -> str:
        said = os.pread(self._said, 1 << 16, self._marked()[0]).decode(errors="replace")
        return " ".join(said.partition("Traceback (most")[0].split())[:_MOST_WORDS]


def followed(work: Callable[[Trail], Result], *, quiet: bool = False) -> Result:
    """Runs it in a process of its own. If it is ``quiet``, what it prints is dropped."""

    def listening() -> Result:
        trail.listen()
        if quiet:
            nothing = os.open(os.devnull, os.O_RDWR)
            os.dup2(nothing, 0)
            os.dup2(nothing, 1)
            sys.stdout = open(nothing, "w", encoding="utf-8", closefd=False)  # noqa: SIM115
        return work(trail) | {"outcome": "completed"}

    with tempfile.TemporaryDirectory() as scratch:
        trail = Trail(Path(scratch).resolve())
        try:
            result = isolated(listening, _TIME_LIMIT)
            if result["outcome"] != "completed":
                words = f". OpenSees says: {said}" if (said := trail.words()) else ""
                raise InputError(f"{trail._marked()[1]}: {result['reason']}{words}".lstrip(": "))
        finally:
            os.close(trail._said)
    return result
