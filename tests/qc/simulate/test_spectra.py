import numpy as np
import pandas as pd
import pytest

from qc.simulate.spectra import combined, jonswap, sampled
from qc.waves.spectra import parameters

TIME = pd.date_range("2020-01-01", periods=2, freq="h")


def test_a_spectrum_has_the_parameters_asked_for():
    found = parameters(jonswap(TIME, [2.0, 5.0], [5.0, 10.0], [359.0, 120.0]))
    assert found["hs"].tolist() == pytest.approx([2, 5])
    assert found["tp"].tolist() == pytest.approx([5, 10])
    assert found["dir_mean"].tolist() == pytest.approx([359, 120])
    assert found["spread_peak"].to_numpy() == pytest.approx(np.degrees(np.sqrt(2 / 11)))


def test_systems_add_their_energy_and_keep_their_directions():
    both = combined(jonswap(TIME, 3.0, 5.0, 90.0), jonswap(TIME, 4.0, 12.5, 250.0))
    found = parameters(both)
    assert found["hs"].to_numpy() == pytest.approx(5)
    assert found["dir_peak"].to_numpy() == pytest.approx(250)


def test_sampled_density_has_the_scatter_of_chi_squared():
    true = jonswap(pd.date_range("2020", periods=500, freq="h"), 2.0, 8.0, 40.0)
    noisy = sampled(true, 32, np.random.default_rng(0))
    ratio = noisy.density[:, 15:] / true.density[:, 15:]
    assert (ratio.mean(), ratio.var()) == pytest.approx((1, 2 / 32), rel=0.03)
    assert noisy.a1.mean(axis=0) == pytest.approx(true.a1[0], abs=0.03)
