"""A generated pool of spectra, and a conditional spectrum to select for."""

import numpy as np

from seisq.methods.selection.conditional import Target
from seisq.methods.selection.prediction import Earthquake, Prediction, correlations

PERIODS = np.geomspace(0.1, 4, 25)
WEIGHTS = ((PERIODS > 0.3) & (PERIODS < 3)) / ((PERIODS > 0.3) & (PERIODS < 3)).sum()


def scenario(magnitude, distance, vs30=800.0):
    quake = Earthquake(magnitude, distance, distance, vs30, "strike_slip")
    mean, deviation = Prediction("BSSA14", quake).spectrum(PERIODS)
    return Target(mean, correlations(PERIODS) * np.outer(deviation, deviation))


def generated_pool(count, log_level):
    """From a hundred earthquakes of every size, distance and soil, scaled to one AvgSa."""
    random = np.random.default_rng(7)
    quakes = (scenario(*own) for own in random.uniform((5, 2, 200), (7.8, 100, 900), (100, 3)))
    logs = np.vstack(
        [random.multivariate_normal(q.mean, q.covariance, count // 100) for q in quakes]
    )
    return logs + (log_level - logs @ WEIGHTS)[:, None]
