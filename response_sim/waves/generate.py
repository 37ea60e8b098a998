"""Make the built-in waves: `python -m response_sim.waves.generate FOLDER`.

Stored results depend on the samples in the package. A new wave needs a new name.
"""

import argparse
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from response_sim.spectrum import elastic_displacement_m
from response_sim.waves import DT_S

Samples = NDArray[np.float64]

DAMPING = 0.05
FITTED_PERIODS_S = np.geomspace(0.04, 5, 300)
BAND_HZ = (0.15, 25.0)


class Recipe(NamedTuple):
    """The times of a Jennings envelope, and the seed of the phases."""

    rise_s: float
    plateau_end_s: float
    end_s: float
    seed: int


RECIPES = {"wave_s": Recipe(5, 25, 60, seed=1), "wave_l": Recipe(5, 35, 120, seed=2)}


def design_spectrum_m_s2(periods_s: Samples) -> Samples:
    """The Japanese code's spectrum for a very rare earthquake, at 5 % damping."""
    return np.minimum(np.minimum(3.2 + 30 * periods_s, 8.0), 5.12 / periods_s)


def envelope(recipe: Recipe) -> Samples:
    """A parabola up, a plateau, and an exponential down to a tenth."""
    time_s = np.arange(round(recipe.end_s / DT_S) + 1) * DT_S
    decayed = (time_s - recipe.plateau_end_s) / (recipe.end_s - recipe.plateau_end_s)
    shape: Samples = np.minimum(np.minimum((time_s / recipe.rise_s) ** 2, 1), 0.1**decayed)
    return shape


def generate(recipe: Recipe) -> Samples:
    """Random phases under the envelope, their amplitudes scaled and then their peaks nudged."""
    shape = envelope(recipe)
    frequencies_hz = np.fft.rfftfreq(len(shape), DT_S)
    in_band = (frequencies_hz >= BAND_HZ[0]) & (frequencies_hz <= BAND_HZ[1])
    phases = np.random.default_rng(recipe.seed).random(len(frequencies_hz))
    fourier = in_band * np.exp(2j * np.pi * phases)
    for _ in range(6):
        _, peaks = _peaks(shape * np.fft.irfft(fourier, len(shape)))
        fourier /= np.interp(frequencies_hz, 1 / FITTED_PERIODS_S[::-1], np.abs(peaks)[::-1])
    wave = shape * np.fft.irfft(fourier, len(shape))
    # Nudges are kept clear of the lowest frequencies, or the ground would drift.
    high_pass = np.clip(2 * frequencies_hz / BAND_HZ[0] - 1, 0, 1)
    for _ in range(50):
        wave += np.fft.irfft(high_pass * np.fft.rfft(_nudge(wave, shape)), len(shape))
    ending_at_rest: Samples = wave - shape * wave.sum() / shape.sum()
    return ending_at_rest


def _responses(wave: Samples) -> Samples:
    """A row for each fitted period: the response in time, as a share of the target."""
    targets_m = design_spectrum_m_s2(FITTED_PERIODS_S) * (FITTED_PERIODS_S / (2 * np.pi)) ** 2
    rows = [elastic_displacement_m(wave, DT_S, period_s, DAMPING) for period_s in FITTED_PERIODS_S]
    return np.array(rows) / targets_m[:, None]


def _peaks(wave: Samples) -> tuple[NDArray[np.intp], Samples]:
    """The step at which each period's response peaks, and its signed value there."""
    responses = _responses(wave)
    steps = np.abs(responses).argmax(axis=1)
    return steps, responses[np.arange(len(steps)), steps]


def _nudge(wave: Samples, shape: Samples) -> Samples:
    """Half the smallest change, by damped least squares, that puts every peak on target."""
    steps, peaks = _peaks(wave)
    influence = np.zeros((len(steps), len(wave)))
    impulse_responses = _responses(np.eye(1, len(wave))[0])
    for row, step in enumerate(steps):
        influence[row, : step + 1] = impulse_responses[row, step::-1]
    changes = influence * shape**2
    coupling = influence @ changes.T
    coupling += 0.05 * np.diag(np.diag(coupling))
    change: Samples = np.linalg.solve(coupling, np.sign(peaks) - peaks) @ changes
    return change / 2


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Generate the built-in waves.")
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    for name, recipe in RECIPES.items():
        np.save(folder / f"{name}.npy", generate(recipe).astype("<f4"))
