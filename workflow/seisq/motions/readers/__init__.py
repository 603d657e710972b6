"""Reads a record file of any known format, which is told from its content."""

from __future__ import annotations

from pathlib import Path

from seisq.motions.readers import keyed, peer, plain
from seisq.motions.readers.foreign import refuse_foreign
from seisq.motions.readers.motion import Hints, Motion
from seisq.parsing.block import check_size
from seisq.parsing.data_file import read_data


def read_motions(path: Path, hints: Hints) -> list[Motion]:
    """Most files hold one component."""
    refuse_foreign(path)
    text = read_data(path, hints.said.sheet)
    check_size(path, text)
    lines = text.split("\n")
    motions = (
        keyed.read_nied(path, lines, hints)
        or keyed.read_european(path, lines, hints)
        or peer.read(path, lines, hints)
        or plain.read(path, text, lines, hints)
    )
    for motion in motions:
        motion.check(path)
    return motions
