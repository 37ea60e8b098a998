"""What the log-odds of damage depend on, and what we believe of each part before any tag.

There are two log-odds: of red, and of yellow if not red. Each column of the design has two
coefficients: a shared one, which raises both, and a contrast, which raises the first and lowers
the second. So a street of yellows warns of reds. Every prior here is ours, and deliberately loose.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.spatial import KDTree

from scoring.forecast.columns import Flags, Floats, Indices, square_keys

REFERENCE_G = 0.3
WEAKEST_G = 0.005
LOG_SHAKING_STEP = 0.02
BLOCK_KM = 0.1
LATTICE_BLOCKS = (3, 9, 27, 81, 243)
# These bound the time and memory of a fit: past them, blocks grow and rare categories merge.
MOST_INSPECTED_BLOCKS = 4000
BUILDINGS_A_BLOCK = 40
MOST_CATEGORIES = 60
MOST_CATEGORIES_WITH_SLOPES = 8

# From a column's shared coefficient and its contrast to the two log-odds.
TO_LOG_ODDS = np.array([[1.0, 1.0], [1.0, -1.0]])


@dataclass(frozen=True)
class Term:
    """Columns whose coefficients have one normal prior. Pairs are (shared, contrast)."""

    name: str
    width: int
    sd: tuple[float, float]
    mean: tuple[float, float] = (0, 0)
    learns_sd: bool = False
    spatial: bool = False


@dataclass(frozen=True)
class Design:
    """Buildings that the model cannot tell apart share a row of the matrix."""

    matrix: sparse.csr_array
    terms: list[Term]
    row_of_building: Indices

    def per_column(self, per_term: object) -> NDArray[Any]:
        return np.repeat(np.asarray(per_term), [term.width for term in self.terms], axis=0)


Part = tuple[Term, sparse.csr_array]

# Always the design's last column. Its real prior is in requests.py.
REQUEST = Term("request", 1, (3.5, 3.5), mean=(2.0, 0.0))


def build_design(
    places_km: Floats, shaking_g: Floats, features: list[Indices], requested: Flags, known: Flags
) -> Design:
    placed = ~np.isnan(places_km[:, 0])
    measured = ~np.isnan(shaking_g)
    steps = np.rint(_log_shaking(places_km, shaking_g) / LOG_SHAKING_STEP).astype(np.int64)
    blocks = _blocks(np.nan_to_num(places_km), known)
    features = [_commonest(codes) for codes in features]

    rows = np.unique(square_keys(blocks), return_inverse=True)[1]
    for codes in (steps - steps.min(), placed + 2 * measured + 4 * requested, *features):
        _, one, rows = np.unique(
            rows * (int(codes.max()) + 1) + codes, return_index=True, return_inverse=True
        )
    log_shaking = steps[one] * LOG_SHAKING_STEP
    parts = [
        *_place_parts(blocks[one], placed[one]),
        *_feature_parts([codes[one] for codes in features], log_shaking),
        *(_shaking_parts(log_shaking, measured[one]) if measured.any() else ()),
        _single(Term("level", 1, (1.9, 0.6), mean=(-2.5, -0.7)), np.ones(len(one))),
        *_request_parts(requested[one], log_shaking),
    ]
    matrix = sparse.hstack([columns for _, columns in parts], format="csr")
    return Design(sparse.csr_array(matrix), [term for term, _ in parts], rows)


def _log_shaking(places_km: Floats, shaking_g: Floats) -> Floats:
    """A building off the map of shaking borrows from the nearest one on it."""
    logs = np.log(np.maximum(shaking_g, WEAKEST_G) / REFERENCE_G)
    missing, placed = np.isnan(logs), ~np.isnan(places_km[:, 0])
    if missing.all():
        return np.zeros(len(logs))
    lenders, borrowers = placed & ~missing, placed & missing
    if lenders.any() and borrowers.any():
        logs[borrowers] = logs[lenders][KDTree(places_km[lenders]).query(places_km[borrowers])[1]]
    return np.where(np.isnan(logs), np.nanmedian(logs), logs)


def _blocks(places_km: Floats, known: Flags) -> Floats:
    side_km = BLOCK_KM
    most = max(MOST_INSPECTED_BLOCKS, len(known) // BUILDINGS_A_BLOCK)
    while len(np.unique(square_keys(places_km[known] // side_km))) > most:
        side_km *= 1.25
    return places_km // side_km


def _commonest(codes: Indices) -> Indices:
    rank = np.argsort(np.argsort(-np.bincount(codes), kind="stable"))
    return np.minimum(rank, MOST_CATEGORIES)[codes]


def _sparse(columns: Indices, values: Floats | Flags) -> sparse.csr_array:
    """Row i has values[i] in columns[i]. Either is one entry a row, or several."""
    count = len(columns)
    starts = np.arange(count + 1, dtype=np.int32) * np.int32(columns.size // count)
    matrix = sparse.csr_array(
        (values.astype(np.float32).ravel(), columns.astype(np.int32).ravel(), starts),
        shape=(count, int(columns.max()) + 1),
    )
    matrix.eliminate_zeros()
    return matrix


def _single(term: Term, values: Floats | Flags) -> Part:
    return term, _sparse(np.zeros(len(values), dtype=np.int32), values)


def _place_parts(blocks: Floats, placed: Flags) -> Iterator[Part]:
    """An effect for each block, and smooth ones from a few streets wide to a region."""
    _, one, block_of_row = np.unique(square_keys(blocks), return_index=True, return_inverse=True)
    own = _sparse(block_of_row, placed)
    yield Term("block", len(one), (0.5, 0.2), learns_sd=True, spatial=True), own
    for spacing in LATTICE_BLOCKS:
        nodes, weights = _triangles((blocks[one] + 0.5) / spacing + 0.37 * np.log(spacing))
        columns = _sparse(nodes[block_of_row], weights[block_of_row] * placed[:, None])
        width = columns.shape[1]
        yield Term(f"lattice {spacing}", width, (0.5, 0.2), learns_sd=True, spatial=True), columns
    yield _single(Term("no position", 1, (0.8, 0.3)), ~placed)


def _triangles(points: Floats) -> tuple[Indices, Floats]:
    """Each point's three nodes on a lattice of equilateral triangles, and their weights."""
    skewed = points @ np.array([[1, 0], [-1 / 3**0.5, 2 / 3**0.5]])
    corner = np.floor(skewed)
    u, v = (skewed - corner).T
    upper = (u + v > 1)[:, None]
    corners = (corner + upper, corner + np.array([1, 0]), corner + np.array([0, 1]))
    keys = np.column_stack([square_keys(each) for each in corners])
    weights = np.abs(np.column_stack([1 - u - v, u, v]))
    weights[:, 1:] = np.where(upper, 1 - weights[:, :0:-1], weights[:, 1:])
    # Unit length, or the prior would be more doubtful at the nodes than between them.
    weights /= np.linalg.norm(weights, axis=1, keepdims=True)
    return np.unique(keys, return_inverse=True)[1].reshape(-1, 3), weights


def _feature_parts(features: list[Indices], log_shaking: Floats) -> Iterator[Part]:
    varying = [codes for codes in features if codes.any()]
    for codes in varying:
        width, share = int(codes.max()) + 1, len(varying) ** -0.5
        effect = Term("category", width, (0.9 * share, 0.3 * share), learns_sd=True)
        yield effect, _sparse(codes, np.ones(len(codes)))
        if width <= MOST_CATEGORIES_WITH_SLOPES:
            slope = Term("category by shaking", width, (0.15 * share, 0.08 * share))
            yield slope, _sparse(codes, log_shaking - log_shaking.mean())


def _shaking_parts(log_shaking: Floats, measured: Flags) -> Iterator[Part]:
    """A slope like a fragility curve's, which may bend wherever the shaking doubles."""
    yield _single(Term("shaking", 1, (0.45, 0.2), mean=(1.5, 0.15)), log_shaking)
    doublings = (log_shaking - log_shaking.min()) / np.log(2)
    below, past = np.divmod(doublings, 1)
    weights = np.column_stack([1 - past, past])
    weights /= np.linalg.norm(weights, axis=1, keepdims=True)
    bends = _sparse(np.column_stack([below, below + 1]).astype(np.int32), weights)
    yield Term("bend", bends.shape[1], (0.35, 0.15)), bends
    yield _single(Term("no shaking", 1, (0.8, 0.3)), ~measured)


def _request_parts(requested: Flags, log_shaking: Floats) -> Iterator[Part]:
    """Nobody knows how much worse a requested building is, until others have been seen too."""
    yield _single(Term("request by shaking", 1, (0.5, 0.25)), requested * log_shaking)
    yield _single(REQUEST, requested)
