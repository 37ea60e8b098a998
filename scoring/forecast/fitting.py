"""A normal approximation to the coefficients' posterior, by variational Bayes.

The posterior's mode would be simpler, but a block has few tags, and the mode then overstates rare
damage. Here each Newton step averages the likelihood over the doubt that remains in each row.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from scoring.forecast.columns import GREEN, RED, YELLOW, Floats, Indices
from scoring.forecast.requests import one_sided
from scoring.forecast.terms import Design

# Tags that the model can separate perfectly never settle; these two end such a fit.
MOST_STEPS = 18
LARGEST_SD = 3.0
SETTLED_LOG_ODDS = 0.03
PROBES = 24
# A term's prior sd counts as much as this many well-measured coefficients.
PRIOR_SD_WEIGHT = 4

_NODES, _WEIGHTS = hermegauss(11)
_WEIGHTS /= _WEIGHTS.sum()


def logistic(log_odds: Floats) -> Floats:
    chance: Floats = 1 / (1 + np.exp(-np.clip(log_odds, -30, 30)))
    return chance


def mean_chance(mean: Floats, variance: Floats) -> tuple[Floats, Floats]:
    """The means of p and of p(1 - p), where the log-odds are normal."""
    sd = np.sqrt(variance)
    chance, slope = np.zeros(mean.shape), np.zeros(mean.shape)
    for node, weight in zip(_NODES, _WEIGHTS, strict=True):
        p = logistic(mean + node * sd)
        chance += weight * p
        slope += weight * p * (1 - p)
    return chance, slope


def log_odds(matrix: sparse.csr_array, coefficients: Floats) -> Floats:
    """From (column, shared or contrast, draw) to (row, red or yellow, draw)."""
    shared, contrast = coefficients[:, 0], coefficients[:, 1]
    both = np.hstack([shared + contrast, shared - contrast])
    return np.asarray(matrix @ both).reshape(matrix.shape[0], 2, coefficients.shape[2])


def _factor(
    symmetric: sparse.csr_array, order: Literal["NATURAL", "MMD_AT_PLUS_A"] = "NATURAL"
) -> "SuperLU[np.float64]":
    options = {"SymmetricMode": True}
    return splu(symmetric.T, order, diag_pivot_thresh=0, options=options)


class _Curvature:
    """The posterior's precision, factored."""

    def __init__(self, matrix: sparse.csr_array, information: Floats, prior_sd: Floats) -> None:
        self.matrix, self.information, self.prior_sd = matrix, information, prior_sd
        self.factors = _factor(self._precision())

    def _precision(self) -> sparse.csr_array:
        # One complex product gives the sums for red and for yellow, on one pattern of entries.
        gram = sparse.csr_array(self.matrix.T) @ (
            sparse.diags_array(self.information @ [1, 1j]) @ self.matrix
        )
        same, crossed = gram.data.real + gram.data.imag, gram.data.real - gram.data.imag
        blocks = np.stack([same, crossed, crossed, same], axis=1).reshape(-1, 2, 2)
        size = self.prior_sd.size
        tags = sparse.bsr_array((blocks, gram.indices, gram.indptr), shape=(size, size)).tocsr()
        return sparse.csr_array(tags + sparse.diags_array(self.prior_sd.ravel() ** -2).tocsr())

    def solve(self, by_row: Floats, by_column: Floats) -> Floats:
        """The move of the coefficients under pulls on the rows' log-odds and on themselves."""
        pulls = np.asarray(self.matrix.T @ by_row.reshape(len(by_row), -1))
        red, yellow = np.hsplit(pulls, 2)
        total = np.stack([red + yellow, red - yellow], axis=1) + by_column
        return self.factors.solve(total.reshape(-1, total.shape[2])).reshape(total.shape)

    def draw(self, count: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Deviations from the posterior's mean: the parts due to the tags, and to the prior."""
        by_row = rng.standard_normal((*self.information.shape, count), dtype=np.float32)
        by_column = rng.standard_normal((*self.prior_sd.shape, count), dtype=np.float32)
        moves = self.solve(
            by_row * np.sqrt(self.information)[..., None], by_column / self.prior_sd[..., None]
        )
        return moves, by_column * self.prior_sd[..., None]


@dataclass(frozen=True)
class Posterior:
    """Columns that no tag touches keep their prior."""

    mean: Floats
    prior_sd: Floats
    touched: Indices
    curvature: _Curvature | None = None
    # How the touched coefficients of a draw follow from its excess of requests, if that is fitted.
    request_gain: Floats | None = None

    def deviations(self, count: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Draws about the mean, in two parts that add: touched columns, and the others."""
        others = rng.standard_normal((*self.mean.shape, count), dtype=np.float32)
        others *= self.prior_sd[..., None]
        others[self.touched] = 0
        learnt = np.zeros_like(others)
        if self.curvature:
            moves = self.curvature.draw(count, rng)[0]
            if self.request_gain is not None:
                moves += self.request_gain @ moves[-1]
            learnt[self.touched] = moves
        return learnt, others


def fit(design: Design, tags: Indices, seed: int) -> Posterior:
    green, yellow, red = (
        np.bincount(design.row_of_building[tags == tag], minlength=design.matrix.shape[0])
        for tag in (GREEN, YELLOW, RED)
    )
    rows = np.flatnonzero(green + yellow + red)
    hits = np.column_stack([red, yellow])[rows]
    trials = np.column_stack([green + yellow + red, green + yellow])[rows]
    mean = design.per_column([term.mean for term in design.terms]).astype(float)
    sd = np.array([term.sd for term in design.terms])
    if not rows.size:
        return Posterior(mean, design.per_column(sd), rows)

    touched = _elimination_order(design, design.matrix[rows])
    matrix = design.matrix[rows][:, touched].astype(np.float64)
    term_of = design.per_column(np.arange(len(sd)))[touched]
    offset = log_odds(matrix, mean[touched, :, None])[..., 0]
    shift = np.zeros((len(touched), 2))
    centre, variance = offset, np.zeros(offset.shape)
    for step in range(MOST_STEPS):
        prior_sd = sd[term_of]
        chance, slope = mean_chance(centre, variance)
        curvature = None  # Frees the old factors before the new ones are made.
        curvature = _Curvature(matrix, trials * slope, prior_sd)
        pull = hits - trials * chance
        move = curvature.solve(pull[..., None], (-shift / prior_sd**2)[..., None])
        change = log_odds(matrix, move)[..., 0]
        # Far from the answer, a full Newton step on a logistic curve overshoots.
        length = 1 / max(1, np.abs(change).max() / 3)
        shift += length * move[..., 0]
        centre = centre + length * change
        if step > 3 and np.sqrt(np.mean(change**2)) < SETTLED_LOG_ODDS:
            break
        # The same probes at every step, so that their noise cannot keep the fit from settling.
        moves, unmoved = curvature.draw(PROBES, np.random.default_rng([seed, 1]))
        variance = np.mean(log_odds(matrix, moves) ** 2, axis=2)
        if length == 1:
            measured = np.mean(unmoved * (unmoved - moves), axis=2) / prior_sd**2
            sd = _learn_sd(design, term_of, shift, measured)
    mean[touched] += shift
    assert curvature
    request_gain = None
    if touched[-1] == len(mean) - 1:
        pulls = np.zeros((len(touched), 2, 2))
        pulls[-1] = np.eye(2)
        covariance = curvature.solve(np.zeros((len(rows), 2, 2)), pulls)
        gain = covariance @ np.linalg.inv(covariance[-1])
        excess_shift, rescale = one_sided(mean[-1], covariance[-1])
        mean[touched] += gain @ excess_shift
        request_gain = gain @ (rescale - np.eye(2))
    return Posterior(mean, design.per_column(sd), touched, curvature, request_gain)


def _learn_sd(design: Design, term_of: Indices, shift: Floats, measured: Floats) -> Floats:
    """MacKay's update: the squared coefficients, over how many of them the tags have measured."""
    sd = np.array([term.sd for term in design.terms])
    for index, term in enumerate(design.terms):
        if term.learns_sd:
            own = term_of == index
            squares = PRIOR_SD_WEIGHT * sd[index] ** 2 + np.sum(shift[own] ** 2, axis=0)
            count = PRIOR_SD_WEIGHT + np.maximum(measured[own].sum(axis=0), 0)
            # Less 1: a variance known from few coefficients is more often too small than too big.
            sd[index] = np.minimum(np.sqrt(squares / (count - 1)), LARGEST_SD)
    return sd


def _elimination_order(design: Design, inspected: sparse.csr_array) -> Indices:
    """The columns that tags touch, in an order that keeps the factors sparse."""
    touched = np.unique(inspected.indices)
    spatial = design.per_column([term.spatial for term in design.terms])[touched].astype(bool)
    local = touched[spatial]
    if local.size:
        columns = inspected[:, local].astype(np.float64)
        pattern = columns.T @ columns + sparse.eye_array(local.size)
        local = local[np.argsort(_factor(pattern.tocsr(), "MMD_AT_PLUS_A").perm_c)]
    return np.concatenate([local, touched[~spatial]])
