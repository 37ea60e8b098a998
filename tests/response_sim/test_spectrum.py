import numpy as np
import pytest

from response_sim import (
    G_M_S2,
    SimulationError,
    builtin_record,
    matching_scale,
    read_record,
    response_spectrum,
)
from response_sim.waves.generate import RECIPES, Recipe, design_spectrum_m_s2, envelope, generate
from tests.response_sim.motions import burst, channel_of, record_of


@pytest.mark.parametrize(("damping", "overshoot"), [(0, 1), (0.05, 0.85447)])
def test_a_sudden_steady_load_overshoots_as_theory_says(damping, overshoot):
    spectrum = response_spectrum(channel_of(np.ones(5_000), 0.001), [0.5, 2], damping=damping)
    assert spectrum.acceleration_m_s2 == pytest.approx(1 + overshoot, rel=1e-4)


def test_resonance_amplifies_by_one_over_twice_the_damping():
    sine = channel_of(np.sin(2 * np.pi * np.arange(6_000) / 100))
    assert response_spectrum(sine, [1]).acceleration_m_s2 == pytest.approx(10, rel=1e-3)


def test_a_stiff_oscillator_follows_the_ground():
    assert response_spectrum(burst()).acceleration_m_s2[0] == pytest.approx(3, rel=0.05)


@pytest.mark.parametrize(("period_s", "damping"), [(0, 0.05), (np.nan, 0.05), (1, 1), (1, -0.1)])
def test_bad_arguments_are_refused(period_s, damping):
    with pytest.raises(SimulationError, match="must be a number from"):
        response_spectrum(burst(), [period_s], damping=damping)


def test_chopra_s_el_centro_values(reference_data):
    (channel,) = read_record(reference_data / "data/motions/elcentro-chopra.csv").channels
    inches = response_spectrum(channel, [0.5, 1, 2], damping=0.02).displacement_m / 0.0254
    assert inches == pytest.approx([2.67, 5.97, 7.47], rel=0.01)


def test_a_site_is_matched_by_its_spectrum_or_else_by_its_peak():
    strong = burst(peak_m_s2=G_M_S2)
    record = record_of(burst(peak_m_s2=1), strong, burst(peak_m_s2=99, vertical=True))
    psa_g = response_spectrum(strong, [0.3]).acceleration_m_s2[0] / G_M_S2
    scales = matching_scale(record, psa03_g=[2 * psa_g, np.nan, np.nan], pga_g=[9, 0.25, np.nan])
    assert scales == pytest.approx([2, 0.25, np.nan], nan_ok=True)
    assert matching_scale(record, pga_g=0.5) == pytest.approx(0.5)
    with pytest.raises(SimulationError, match="negative"):
        matching_scale(record, pga_g=-1)


def test_the_design_spectrum_and_the_envelope():
    assert design_spectrum_m_s2(np.array([0.1, 0.16, 0.64, 2])) == pytest.approx([6.2, 8, 8, 2.56])
    shape = envelope(RECIPES["wave_s"])
    assert shape[[0, 250, 500, 2_500, -1]] == pytest.approx([0, 0.25, 1, 1, 0.1])


def misfit(channel):
    periods_s = np.geomspace(0.1, 2, 300)
    spectrum = response_spectrum(channel, periods_s).acceleration_m_s2
    return np.abs(spectrum / design_spectrum_m_s2(periods_s) - 1).max()


@pytest.mark.parametrize(("name", "seconds"), [("wave_s", 60), ("wave_l", 120)])
def test_the_built_in_waves_fit_their_target(name, seconds):
    (channel,) = builtin_record(name).horizontal
    assert (channel.points - 1) * channel.dt_s == pytest.approx(seconds)
    assert misfit(channel) < 0.05


def test_the_generator_fits_a_new_wave(monkeypatch):
    monkeypatch.setattr("response_sim.waves.generate.FITTED_PERIODS_S", np.geomspace(0.08, 2.5, 90))
    assert misfit(channel_of(generate(Recipe(2, 6, 12, seed=7)))) < 0.1


def test_an_unknown_built_in_is_refused():
    with pytest.raises(SimulationError, match="no built-in record called wave_m"):
        builtin_record("wave_m")
