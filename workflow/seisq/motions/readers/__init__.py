"""Reads a record file of any known format, which is told from its content."""

from __future__ import annotations

from pathlib import Path

from seisq.motions.readers import keyed, peer, plain
from seisq.motions.readers.motion import Hints, Motion
from seisq.parsing.text import read_text


def read_motions(path: Path, hints: Hints) -> list[Motion]:
    """Most files hold one component."""
    lines = read_text(path).split("\n")
    motions = (
        keyed.read_nied(path, lines, hints)
        or keyed.read_european(path, lines, hints)
        or peer.read(path, lines, hints)
        or plain.read(path, lines, hints)
    )
    for motion in motions:
        motion.check(path)
    return motions
