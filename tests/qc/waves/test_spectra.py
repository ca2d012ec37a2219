import numpy as np
import pytest
from scipy.special import gamma

from qc.data import Spectra
from qc.waves.spectra import bandwidths, parameters

RHO_G = 1025 * 9.80665


def spectrum(frequency, density, direction=None, r1=0.9):
    frequency, density = np.asarray(frequency, float), np.atleast_2d(density).astype(float)
    time = np.datetime64("2021-03-01", "ms") + np.arange(len(density)) * np.timedelta64(1, "h")
    if direction is None:
        return Spectra(time, frequency, bandwidths(frequency), density)
    angle = np.radians(np.broadcast_to(direction, density.shape))
    first, second = r1 * np.exp(1j * angle), r1**2 * np.exp(2j * angle)
    coefficients = first.real, first.imag, second.real, second.imag
    return Spectra(time, frequency, bandwidths(frequency), density, *coefficients)


def test_a_pierson_moskowitz_sea_has_its_closed_form_parameters():
    f = np.arange(0.02, 5, 0.001)
    density = 5 / 16 * 3**2 * 0.1**4 / f**5 * np.exp(-1.25 * (0.1 / f) ** 4)
    row = parameters(spectrum(f, density), None).iloc[0]
    scale = 10 / 1.25**0.25
    te = scale * gamma(1.25)
    expected = {
        "hs": 3,
        "tp": 10,
        "tz": scale / np.pi**0.25,
        "tm01": scale / gamma(0.75),
        "te": te,
        "power": RHO_G * 9.80665 * 9 * te / (64_000 * np.pi),
        "hs_swell": 3 * np.exp(-1.25 / 2),
        "hs_sea": 3 * np.sqrt(1 - np.exp(-1.25)),
    }
    assert row.to_dict() == pytest.approx(expected, rel=1e-3)


def test_power_follows_the_group_velocity_at_each_records_depth():
    # One band of 1 m² at 0.02 Hz: √(gh) in shallow water, and g / 4πf in deep water.
    power = parameters(spectrum([0.01, 0.02, 0.03], [[0, 100, 0]] * 2), [1, np.nan])["power"]
    speeds = np.array([np.sqrt(9.80665), 9.80665 / (4 * np.pi * 0.02)])
    assert power.tolist() == pytest.approx(RHO_G * speeds / 1000, rel=2e-3)


def test_uneven_bands_meet_halfway():
    assert bandwidths([0.1, 0.2, 0.4, 0.6]) == pytest.approx([0.1, 0.15, 0.2, 0.2])


@pytest.mark.parametrize("direction", [0, 45, 135, 225, 315, 359])
def test_directions_are_from_bearings_in_every_quadrant(direction):
    row = parameters(spectrum([0.1, 0.2, 0.3], [1, 3, 1], direction, r1=0.875), None).iloc[0]
    assert row[["dir_peak", "dir_mean"]].tolist() == pytest.approx([direction] * 2)
    assert row[["spread_peak", "spread_mean"]].tolist() == pytest.approx([np.degrees(0.5)] * 2)


def test_the_mean_direction_crosses_north_and_skips_bands_without_one():
    row = parameters(spectrum([0.1, 0.2, 0.3], [2, 2, 1], [350, 20, np.nan]), None).iloc[0]
    assert row["dir_mean"] == pytest.approx(5)
    row = parameters(spectrum([0.1, 0.2, 0.3], [9, 2, 1], [np.nan, 20, 20]), None).iloc[0]
    assert row[["dir_peak", "dir_mean"]].isna().all()


def test_a_flat_calm_has_no_period_or_direction():
    row = parameters(spectrum([0.1, 0.2], [0, 0], 90), 10).iloc[0]
    assert row.dropna().to_dict() == {"hs": 0, "power": 0, "hs_sea": 0, "hs_swell": 0}


def test_a_spectrum_with_a_hole_gives_no_parameters_rather_than_a_low_hs():
    nan = np.nan
    rows = [[0, 1, nan, 1, 0], [0, 1, -5, 1, 0], [nan] * 5, [50, 5, 5, nan, nan]]
    result = parameters(spectrum([0, 0.1, 0.2, 0.3, 0.4], rows, 90), 10)
    assert result.iloc[:3].isna().all(axis=None)
    assert result["hs"].iloc[3] == pytest.approx(4)  # Neither 0 Hz nor the unmeasured end counts.
