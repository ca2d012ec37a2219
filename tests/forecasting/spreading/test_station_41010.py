"""A year of real spectra, beside an independent trial of the same method on the same files."""

import pytest

from forecasting.spreading.calibration import calibrate
from qc.pipeline import process

# Standard coefficients. The trial sampled D at points, where cell means have slightly lower peaks.
TRIAL = {"cosine": (0.221, 12.3), "poisson": (0.292, 11.2), "hyperbolic": (0.228, 14.8)}


@pytest.fixture(scope="module")
def overall(samples):
    result, _ = process(sorted((samples / "ndbc-spectra").glob("41010?2019.txt.gz")))
    return calibrate(result.spectra, result.records)["sectors"]["all"]


@pytest.mark.parametrize("model", TRIAL)
def test_standard_coefficients_score_as_in_the_trial(overall, model):
    scores, (rmse, spread_rmse) = overall["scores"][model]["standard"], TRIAL[model]
    assert scores["rmse"] == pytest.approx(rmse, abs=0.005)
    assert scores["spread_rmse"] == pytest.approx(spread_rmse, abs=0.15)


@pytest.mark.parametrize("model", TRIAL)
def test_calibration_improves_what_it_aims_at(overall, model):
    scores = overall["scores"][model]
    assert scores["spread"]["spread_rmse"] <= 9.8
    assert abs(scores["spread"]["spread_bias"]) <= 2.5
    assert scores["shape"]["rmse"] <= min(0.23, scores["standard"]["rmse"])


def test_the_last_30_percent_are_held_out(overall):
    fitted, held_out = overall["fitted"], overall["held_out"]
    assert held_out["records"] / fitted["records"] == pytest.approx(3 / 7, abs=0.02)
    assert fitted["last"] < held_out["first"]
