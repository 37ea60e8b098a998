"""Short invented motions, so that the plain solver can keep up."""

import numpy as np

from response_sim import Channel, Record


def channel_of(samples, dt_s=0.01, name="H1", vertical=False):
    return Channel(name, vertical, dt_s, np.asarray(samples, dtype=float))


def record_of(*channels):
    return Record("test", channels)


def burst(seed=0, peak_m_s2=3.0, seconds=6, name="H1", vertical=False):
    """Smoothed noise that swells and dies."""
    noise = np.random.default_rng(seed).normal(size=seconds * 100)
    samples = np.convolve(noise, np.hanning(9), "same") * np.hanning(len(noise))
    return channel_of(samples * peak_m_s2 / np.abs(samples).max(), name=name, vertical=vertical)
