"""Thirty records out of 10,000 generated spectra: make benchmark-selection."""

import math
import time

from seisq.methods.selection.conditional import match
from spectra import WEIGHTS, generated_pool, scenario


def main():
    pool, started = generated_pool(10_000, math.log(0.3)), time.monotonic()
    target = scenario(7.0, 10.0).given(WEIGHTS, math.log(0.3))
    mean, dispersion = target.misfit(pool[match(target, pool, 30, seed=1)])
    print(
        f"30 of {len(pool)} spectra in {time.monotonic() - started:.2f} s: the mean is within "
        f"{mean:.1%}, and the dispersion within {dispersion:.3f}"
    )


if __name__ == "__main__":
    main()
