import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ive

from qc.waves.directions import METHODS, distribution

FINE = np.arange(0, 360, 0.25)
COARSE = np.arange(0, 360, 5)


def estimate(c1, c2, bearings, method):
    return distribution(np.real(c1), np.imag(c1), np.real(c2), np.imag(c2), bearings, method)


def moment(density, bearings, order):
    return (density * np.exp(1j * order * np.radians(bearings))).mean(axis=-1) * 2 * np.pi


def peaks(density):
    return int(((density > np.roll(density, 1)) & (density > np.roll(density, -1))).sum())


@pytest.mark.parametrize("bearing", [0, 2, 100, 200, 358])
def test_mem_is_the_poisson_function_when_c2_is_c1_squared(bearing):
    x = 0.8
    c1 = x * np.exp(1j * np.radians(bearing))
    poisson = (1 - x**2) / (1 - 2 * x * np.cos(np.radians(FINE - bearing)) + x**2) / (2 * np.pi)
    assert estimate(c1, c1**2, FINE, "mem") == pytest.approx(poisson, rel=1e-4)


def test_mem_is_lygre_and_krogstads_formula():
    c1, c2 = 0.5 + 0.4j, -0.1 + 0.3j
    phi1 = (c1 - c2 * np.conj(c1)) / (1 - abs(c1) ** 2)
    phi2 = c2 - c1 * phi1
    z = np.exp(-1j * np.radians(FINE))
    scale = (1 - phi1 * np.conj(c1) - phi2 * np.conj(c2)).real / (2 * np.pi)
    expected = scale / abs(1 - phi1 * z - phi2 * z**2) ** 2
    assert estimate(c1, c2, FINE, "mem") == pytest.approx(expected, rel=1e-4)


def test_mem_with_a_double_pole():
    pole = 0.5  # D is then proportional to the square of the Poisson function.
    expected = 1 / (1 - 2 * pole * np.cos(np.radians(FINE)) + pole**2) ** 2
    expected /= expected.mean() * 2 * np.pi
    c1, c2 = (moment(expected, FINE, order) for order in (1, 2))
    assert estimate(c1, c2, FINE, "mem") == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("second_known", [True, False])
@pytest.mark.parametrize("kappa", [0.5, 8, 40])
def test_mem2_gives_back_a_von_mises_distribution(kappa, second_known):
    c1, c2 = (ive(n, kappa) / ive(0, kappa) * np.exp(1j * n * np.radians(355)) for n in (1, 2))
    bearings = np.arange(360) + 0.5
    expected = np.exp(kappa * (np.cos(np.radians(bearings - 355)) - 1)) / 2 / np.pi / ive(0, kappa)
    found = estimate(c1, c2 if second_known else np.nan, bearings, "mem2")
    assert found == pytest.approx(expected, abs=2e-3)


def test_only_mem_splits_the_peak_of_a_cosine_sea():
    s = 10
    c1, c2 = s / (s + 1), s * (s - 1) / ((s + 1) * (s + 2))
    assert peaks(estimate(c1, c2, COARSE, "mem")) == 2
    assert peaks(estimate(c1, c2, COARSE, "mem2").round(4)) == 1


@pytest.mark.parametrize("method", METHODS)
def test_crossing_seas_keep_their_coefficients(method):
    random = np.random.default_rng(1)
    angles, widths = random.uniform(0, 2 * np.pi, (2, 50, 3)), random.uniform(0.1, 0.8, (2, 50, 3))
    c1, c2 = (np.exp(1j * n * angles - (n * widths) ** 2 / 2).mean(axis=0) for n in (1, 2))
    found = estimate(c1, c2, FINE, method)
    assert found.shape == (50, 3, len(FINE))
    assert moment(found, FINE, 1) == pytest.approx(c1, abs=1e-3)
    assert moment(found, FINE, 2) == pytest.approx(c2, abs=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_a_swell_narrower_than_the_cells_keeps_its_direction(method):
    bearing = np.arange(0, 10, 0.7)
    c1, c2 = (np.exp(1j * n * np.radians(bearing) - (n * 0.12) ** 2 / 2) for n in (1, 2))
    found = np.angle(moment(estimate(c1, c2, COARSE, method), COARSE, 1), deg=True)
    assert found == pytest.approx(bearing, abs=2.5)


coefficient = st.floats(-1.5, 1.5) | st.sampled_from([np.nan, np.inf, 0.0, 1.0, -1.0, 999.0])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", METHODS)
@given(st.tuples(coefficient, coefficient, coefficient, coefficient))
def test_any_coefficients_give_a_distribution(method, coefficients):
    found = distribution(*coefficients, COARSE, method)
    assert (found >= 0).all()
    assert found.sum() * np.radians(5) == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize("method", METHODS)
def test_no_direction_is_uniform(method):
    assert distribution(np.nan, np.nan, 0.5, 0, COARSE, method) == pytest.approx(1 / (2 * np.pi))


@pytest.mark.parametrize("method", METHODS)
def test_bearings_may_start_anywhere_and_close_the_circle(method):
    usual = distribution(0.6, 0.3, 0.2, 0.3, COARSE, method)
    closed = distribution(0.6, 0.3, 0.2, 0.3, np.arange(-180, 181, 5), method)
    assert closed == pytest.approx(usual[np.arange(-36, 37)])


def test_an_unknown_method_is_refused():
    with pytest.raises(ValueError, match="mem, mem2"):
        distribution(0, 0, 0, 0, COARSE, "mlm")
