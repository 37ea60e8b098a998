"""From the tags so far to each building's chances, and to joint draws of all the missing tags."""

from collections.abc import Mapping

import numpy as np

from scoring.forecast import columns
from scoring.forecast.columns import RED, UNKNOWN, YELLOW, Column, Flags, Indices
from scoring.forecast.fitting import Posterior, fit, log_odds, logistic, mean_chance
from scoring.forecast.outlook import Outlook
from scoring.forecast.terms import Design, build_design

DRAWS = 320
DRAWS_A_BYTE = 8
# The buildings not yet seen may differ from the others in ways that the model lacks, and no
# number of tags can measure that. So each draw shifts all their log-odds by this much (sd).
MISFIT_LOG_ODDS = 0.17
# Only a tag makes a building certain.
LEAST_CHANCE = 1e-6


def forecast(
    latitude: Column,
    longitude: Column,
    tags: Column,
    *,
    shaking_g: Column | None = None,
    features: Mapping[str, Column] | None = None,
    requested: Column | None = None,
    seed: int = 0,
) -> Outlook:
    """Each building's chance of red and of yellow, and the totals with their 90 % ranges.

    Every sequence has one entry a building, and None or NaN where that is not known.

    tags: "green", "yellow", "red", or None if not yet inspected.
    shaking_g: any one measure of shaking.
    features: categories by name, such as the structure or a band of ages. Blanks are a category.
    requested: true where someone asked for the inspection, or an inspector picked the building.

    The same input and seed give the same answer. Bad input raises ValueError.
    """
    places_km = columns.positions_km(latitude, longitude)
    count = len(places_km)
    codes = columns.tag_codes(tags, count)
    shaking = np.full(count, np.nan)
    if shaking_g is not None:
        shaking = columns.numbers("shaking_g", shaking_g, count)
    if features is not None and not hasattr(features, "items"):
        raise ValueError("features must be a dict of names to sequences.")
    named = [] if features is None else sorted(features.items(), key=lambda item: str(item[0]))
    kinds = [columns.feature_codes(name, values, count) for name, values in named]
    asked = columns.flags("requested", requested, count)
    seed = columns.whole_number("seed", seed)

    if not (codes == UNKNOWN).any():
        nothing = np.zeros((2, DRAWS // DRAWS_A_BYTE, 0), dtype=np.uint8)
        return Outlook(1.0 * (codes == RED), 1.0 * (codes == YELLOW), codes, asked, nothing)
    design = build_design(places_km, shaking, kinds, asked, codes != UNKNOWN)
    return _predict(design, fit(design, codes, seed), codes, asked, np.random.default_rng(seed))


def _predict(
    design: Design, posterior: Posterior, tags: Indices, requested: Flags, rng: np.random.Generator
) -> Outlook:
    unknown = tags == UNKNOWN
    rows, row_of = np.unique(design.row_of_building[unknown], return_inverse=True)
    matrix = design.matrix[rows]
    centre = log_odds(matrix, posterior.mean[..., None].astype(np.float32))
    learnt_variance, not_red, yellow = np.zeros((3, len(rows)))
    drawn = np.empty((2, DRAWS // DRAWS_A_BYTE, len(row_of)), dtype=np.uint8)
    for byte in range(drawn.shape[1]):
        learnt, others = posterior.deviations(DRAWS_A_BYTE // 2, rng)
        deviation = log_odds(matrix, learnt)
        learnt_variance += np.sum(deviation[:, 0] ** 2, axis=1) / (DRAWS // 2)
        deviation += log_odds(matrix, others)
        deviation += MISFIT_LOG_ODDS * rng.standard_normal(deviation.shape[1:])
        # Each draw serves twice, once mirrored, which halves the work and centres the range.
        chances = logistic(np.concatenate([centre + deviation, centre - deviation], axis=2))
        red = chances[:, 0]
        just_yellow = (1 - red) * chances[:, 1]
        not_red += np.sum(1 - red, axis=1)
        yellow += np.sum(just_yellow, axis=1)
        luck = rng.random((len(row_of), DRAWS_A_BYTE), dtype=np.float32)
        drawn[0, byte] = np.packbits(luck < red[row_of])
        drawn[1, byte] = np.packbits(luck < (red + just_yellow)[row_of])

    # Rounds follow the chance of red, so it is integrated: the draws' average would be noisier.
    untouched_variance = np.sum(posterior.prior_sd**2, axis=1)
    untouched_variance[posterior.touched] = 0
    variance = learnt_variance + matrix.power(2) @ untouched_variance + MISFIT_LOG_ODDS**2
    chance = np.clip(mean_chance(centre[:, 0, 0], variance)[0], LEAST_CHANCE, 1 - LEAST_CHANCE)
    if_not_red = np.clip(yellow / np.maximum(not_red, LEAST_CHANCE), LEAST_CHANCE, 1 - LEAST_CHANCE)
    p_red, p_yellow = 1.0 * (tags == RED), 1.0 * (tags == YELLOW)
    p_red[unknown] = chance[row_of]
    p_yellow[unknown] = ((1 - chance) * if_not_red)[row_of]
    return Outlook(p_red, p_yellow, tags, requested, drawn)
