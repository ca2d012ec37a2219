from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from qc import spectral
from qc.settings import Settings
from tests.qc.checks.series import messages
from tests.qc.waves.test_spectra import spectrum

FREQUENCY = np.arange(1, 61) / 100


def sea(hs=2.0, tp=12.0):
    shape = np.exp(-1.25 * (tp * FREQUENCY) ** -4.0) / FREQUENCY**5
    return shape * (hs / 4) ** 2 / (shape.sum() * 0.01)


def analyse(density, direction=None, r1=0.95, **settings):
    return spectral.analyse(spectrum(FREQUENCY, density, direction, r1), Settings(**settings))


def test_a_clean_sea_passes_every_spectral_check():
    result = analyse(sea(), 355, sector_from=300, sector_to=60, profile="caspian")
    assert result.findings.empty
    assert (result.records.filter(regex="_flag$|^check_") == 1).all(axis=None)


def test_checks_that_cannot_run_are_not_evaluated():
    records = spectral.analyse(spectrum(FREQUENCY[1:], sea()[1:]), Settings()).records
    assert records[["check_S2", "check_S3", "check_S5", "hs_flag"]].iloc[0].tolist() == [2] * 4
    assert analyse(sea(), 90).records["check_S3"].item() == 2
    assert analyse(sea() * np.nan, 90).records["hs_flag"].item() == 9


def test_energy_below_the_wave_band_is_suspect():
    drift = np.tile(sea(), (2, 1))
    drift[:, 0] = np.array([0.04, 0.06]) * sea().mean()
    result = analyse(drift, 90)
    assert result.records["hs_flag"].tolist() == [1, 3]
    assert result.records["dir_peak_flag"].tolist() == [1, 1]
    assert "at 0.01 Hz is 0.0599 times its mean density" in messages(result, "S2")[0]


def test_energy_above_the_instruments_band_is_suspect():
    noisy = np.array([sea(), sea() + (FREQUENCY > 0.55) * sea().mean()])
    result = analyse(noisy, thresholds={"S2.max_frequency": 0.5})
    assert result.records["check_S2"].tolist() == [1, 3]


def test_swell_from_the_land_taints_directions_alone():
    directions = np.array([[350], [10], [70], [180]])
    result = analyse([sea()] * 4, directions, sector_from=300, sector_to=60)
    assert result.records["dir_mean_flag"].tolist() == [1, 1, 3, 3]
    assert set(result.records["hs_flag"]) == {1}
    assert messages(result, "S3")[0] == "Swell came from 70°; the open sea lies from 300° to 60°"


def test_a_wind_sea_off_the_land_has_no_swell_to_judge():
    records = analyse(sea(1, 4), 180, sector_from=300, sector_to=60).records
    assert records["check_S3"].item() == 2


@pytest.mark.parametrize(("profile", "flags"), [("caspian", [1, 3, 3]), ("open-sea", [1, 1, 3])])
def test_a_wide_spread_taints_directions_alone(profile, flags):
    r1 = 1 - np.radians([[29], [31], [70]]) ** 2 / 2
    records = analyse([sea()] * 3, 0, r1, profile=profile).records
    assert records["dir_peak_flag"].tolist() == records["spread_peak_flag"].tolist() == flags
    assert set(records["hs_flag"]) == {1}


def test_computed_parameters_win_and_stated_ones_fill_the_rest():
    spectra = spectrum(FREQUENCY, [sea(), sea(), sea(), sea() * np.nan], 90)
    stated = {"hs": 2.5, "water_temp": 14.0, "hs_provider_flag": np.uint8([1, 3, 4, 1])}
    spectra = replace(spectra, stated=pd.DataFrame(stated, index=spectra.time))
    records = spectral.analyse(spectra, Settings()).records
    assert records["hs"].tolist() == pytest.approx([2, 2, 2, 2.5])
    assert records["water_temp"].tolist() == [14] * 4
    assert records["te_flag"].tolist() == records["dir_peak_flag"].tolist() == [1, 3, 4, 9]
    assert set(records["water_temp_flag"]) == {2}
