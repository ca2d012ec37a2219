import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from forecasting.spreading.models import MODELS, PIERSON
from forecasting.spreading.presets import PRESETS
from forecasting.spreading.shapes import ANGLES_DEG
from tests.support.spreading import KNOWN, THETA, formula

CELL = np.radians(5)
RATIOS = np.array([0.5, 0.56, 0.7, 0.95, 1.0, 1.01, 1.6, 3.0])
EVERY_PRESET = [(model, name) for model, presets in PRESETS.items() for name in presets]


@pytest.mark.parametrize(("model", "name"), EVERY_PRESET)
def test_every_preset_integrates_to_one(model, name):
    density = MODELS[model].density(PRESETS[model][name], np.geomspace(0.1, 10, 60))
    assert density.sum(axis=1) * CELL == pytest.approx(1, abs=1e-12)


@pytest.mark.parametrize("name", MODELS)
@given(factor=st.floats(1e-3, 1e4), power=st.floats(-15, 15))
def test_any_coefficients_give_a_distribution(name, factor, power):
    model = MODELS[name]
    chosen = dict(zip(model.standard, np.where(model.is_factor, factor, power), strict=True))
    density = model.density(chosen, RATIOS)
    assert (density >= 0).all()
    assert density.sum(axis=1) * CELL == pytest.approx(1, abs=1e-9)
    assert ((model.spread(chosen, RATIOS) > 0) & (model.spread(chosen, RATIOS) < 81.1)).all()


@pytest.mark.parametrize("name", MODELS)
def test_density_and_spread_follow_the_published_formula(name):
    fine = formula(name, KNOWN[name], RATIOS)
    cell_means = np.roll(fine, 5, axis=1).reshape(len(RATIOS), 72, 10).mean(axis=2)
    assert MODELS[name].density(KNOWN[name], RATIOS) == pytest.approx(cell_means, 5e-4, 2e-4)
    r1 = fine @ np.cos(THETA) * np.radians(0.5)
    expected = np.degrees(np.sqrt(2 * (1 - r1)))
    assert MODELS[name].spread(KNOWN[name], RATIOS) == pytest.approx(expected, abs=0.01)


def test_pierson_is_cosine_squared_ahead_at_every_frequency():
    density = PIERSON.density({}, RATIOS)
    expected = np.where(abs(ANGLES_DEG) < 90, 2 / np.pi * np.cos(np.radians(ANGLES_DEG)) ** 2, 0)
    assert density == pytest.approx(np.tile(expected, (len(RATIOS), 1)), abs=5e-4)
    assert density.sum(axis=1) * CELL == pytest.approx(1)
    assert PIERSON.spread({}, 1.0) == pytest.approx(31.5, abs=0.05)


def test_standard_parameters_at_and_beside_the_peak():
    found = {n: m.parameter(m.standard, [0.5, 0.8, 1, 2]) for n, m in MODELS.items()}
    assert found["cosine"] == pytest.approx([10 / 32, 3.2768, 10, 1.76777], rel=1e-5)
    assert found["poisson"] == pytest.approx([0.19452, 0.54963, 0.9, 0.70613], rel=1e-4)
    assert found["hyperbolic"] == pytest.approx([1.24, 1.95280, 2.28, 1.24], rel=1e-4)


def test_the_hormuz_hyperbolic_preset_is_one_power_law():
    beta = MODELS["hyperbolic"].parameter(PRESETS["hyperbolic"]["hormuz"], RATIOS)
    assert beta == pytest.approx(1.30 * RATIOS**0.12)
