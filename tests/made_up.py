"""Made-up ground motions, so short that a run takes a fraction of a second."""

import math
import random

DT, POINTS = 0.02, 126
_HERTZ = (0.5, 0.8, 1.3, 2.1, 3.4, 5.5, 8.9)


def acceleration(seed):
    """In g, and in steps of 1/1024, which text and single precision both hold exactly."""
    draw = random.Random(seed).random
    waves = [(0.04 + 0.08 * draw(), hertz * (0.8 + 0.4 * draw()), draw()) for hertz in _HERTZ]
    values = (
        math.sin(math.pi * k / (POINTS - 1))
        * sum(size * math.sin(math.tau * (hertz * k * DT + phase)) for size, hertz, phase in waves)
        for k in range(POINTS)
    )
    return [round(1024 * value) / 1024 for value in values]


def pairs(count):
    """The components of each pair, by names such as ``quake1_x``."""
    return {
        f"quake{pair}_{axis}": acceleration(2 * pair + index)
        for pair in range(1, count + 1)
        for index, axis in enumerate("xy")
    }


def as_text(values, factor=1.0):
    return "".join(f"{factor * value!r}\n" for value in values)


def as_at2(name, values):
    pair, axis = name.split("_")
    rows = ("".join(f"{v:19.10E}" for v in values[k : k + 5]) for k in range(0, len(values), 5))
    header = (
        "MADE-UP RECORD IN THE FORMAT OF PEER",
        f"{pair}, 1/1/2000, Nowhere, {90 if axis == 'x' else 180}",
        "ACCELERATION TIME SERIES IN UNITS OF G",
        f"NPTS= {len(values)}, DT= {DT:.4f} SEC",
    )
    return "\n".join([*header, *rows, ""])


def metadata(count):
    rows = (
        f"quake{k}_x,{6 + 0.25 * k},{8 + 11 * k % 17},{400 + 50 * k}" for k in range(1, count + 1)
    )
    return "\n".join(["record,magnitude,rupture_distance,vs30", *rows, ""])
