"""What requested inspections say about the buildings that nobody asked for.

The fit lets requested buildings be any amount worse than the rest, or better. In truth they are
seldom better, so they set a ceiling: if even they are green, the rest probably are. This module
swaps the fit's normal prior of that excess for a one-sided one.
"""

import numpy as np

from scoring.forecast.columns import Floats
from scoring.forecast.terms import REQUEST, TO_LOG_ODDS

# The excess in log-odds fades slowly above 0, since every request may be red, and fast below it.
WORSE_LOG_ODDS = 3.0
BETTER_LOG_ODDS = 0.4


def one_sided(mean: Floats, covariance: Floats) -> tuple[Floats, Floats]:
    """The shift of the excess's posterior mean, and the matrix that rescales its deviations."""
    axis = np.linspace(-7, 7, 141)
    grid = np.stack(np.meshgrid(axis, axis), axis=-1).reshape(-1, 2)
    root = np.linalg.cholesky(covariance)
    points = mean + grid @ root.T
    excess = points @ TO_LOG_ODDS.T
    wanted = np.where(
        excess > 0, -np.log1p((excess / WORSE_LOG_ODDS) ** 2), excess / BETTER_LOG_ODDS
    )
    fitted = -0.5 * ((points - REQUEST.mean) / REQUEST.sd) ** 2
    log_weights = np.sum(wanted - fitted - 0.5 * grid**2, axis=1)
    weights = np.exp(log_weights - log_weights.max())
    spread = np.cov(points.T, aweights=weights, bias=True) + 1e-6 * covariance
    shift = np.average(points, axis=0, weights=weights) - mean
    return shift, np.linalg.cholesky(spread) @ np.linalg.inv(root)
