import numpy as np
import pandas as pd
import pytest

from qc import bulk
from qc.data import Table
from qc.merge import merge
from qc.settings import Settings
from tests.qc.checks.series import WEATHER, check, clean, messages, table

# ρg² / 64π, in kW per m³ s.
POWER = 0.4903


@pytest.mark.parametrize("profile", ["open-sea", "caspian", "persian-gulf"])
@pytest.mark.parametrize("step", ["10min", "1h", "3h"])
def test_clean_data_with_gaps_passes_every_check(profile, step):
    frame = clean(2000, step)
    frame = frame.mask(np.random.default_rng(0).random(frame.shape) < 0.1).drop(frame.index[50:90])
    result = check(frame, profile=profile, depth=30)
    assert result.findings.empty
    for name in WEATHER:
        assert (result.records[f"{name}_flag"] == np.where(frame[name].isna(), 9, 1)).all()


def test_an_empty_series_and_one_without_waves_are_checked():
    assert bulk.check_series(merge([]), Settings()).records.empty
    assert check(clean().iloc[:0]).records.empty
    records = check(clean()[["wind_speed"]]).records
    assert set(records["wind_speed_flag"]) == {1}
    assert set(records["check_B4"]) == {2}
    assert "power" not in records


def test_the_providers_verdict_stands_beside_ours():
    frame = table(hs=[1, 1, 1, 1, np.nan], tp=[8] * 5, air_temp=[9] * 5)
    result = check(frame.assign(hs_provider_flag=np.uint8([1, 3, 4, 9, 4])))
    assert result.records["check_P"].tolist() == [1, 3, 4, 2, 4]
    assert result.records["hs_flag"].tolist() == [1, 3, 4, 1, 4]
    assert result.records["tp_flag"].tolist() == [1, 1, 4, 1, 4]
    assert set(result.records["air_temp_flag"]) == {1}
    assert messages(result, "P")[1] == "Hs was marked bad by the provider"


def test_power_uses_te_where_there_is_one_and_keeps_a_stated_value():
    nan = np.nan
    frame = table(hs=[2] * 4, tz=[5, 5, 5, nan], te=[nan, 8, 8, nan], power=[nan, nan, 14, nan])
    records = check(frame).records
    expected = [POWER * 4 * 6, POWER * 4 * 8, 14, nan]
    assert records["power"].tolist() == pytest.approx(expected, rel=1e-3, nan_ok=True)
    assert records["power_flag"].tolist() == [1, 1, 1, 9]


def test_power_falls_back_on_tm01():
    # A Pierson-Moskowitz sea has Te = 0.857 Tp and Tm01 = 0.772 Tp.
    power = check(table(hs=[2, 2], tm01=[7.72, 7.72])).records["power"]
    assert power.tolist() == pytest.approx([POWER * 4 * 8.57] * 2, rel=1e-3)


def test_power_is_no_better_than_its_height_and_period():
    frame = table(hs=[2, 2, 2, 30], tz=[5, 40, 5, 5]).assign(hs_provider_flag=[1, 1, 3, 1])
    assert check(frame).records["power_flag"].tolist() == [1, 4, 3, 4]


def test_the_period_ratio_comes_from_the_same_calendar_year():
    frame = clean(96, start="2020-12-30")
    frame["te"] = (1.4 * frame["tz"]).iloc[:24]
    ratio = check(frame).records["power"] / (POWER * frame["hs"] ** 2 * frame["tz"])
    assert ratio["2020"].tolist() == pytest.approx([1.4] * 48, rel=1e-3)
    assert ratio["2021"].tolist() == pytest.approx([1.2] * 48, rel=1e-3)


def faulty_new_year(seed):
    """Spikes, noise, stuck values and gaps, some of them longer than the context."""
    random = np.random.default_rng(seed)
    frame = clean(24 * 140, start="2020-10-23", seed=seed)[["hs", "tz", "wind_speed"]].round(1)
    for name in [*frame.columns] * 4:
        length = int(random.choice([3, 15, 60, 300, 1800]))
        start = max(24 * 70 - int(random.integers(-20, length + 20)), 0)
        rows = frame.index[start : start + length]
        noise = random.uniform(0, 20, len(rows))
        faults = [np.nan, 0, 0.4, 5.5, noise, np.resize([1, 9], len(rows))]
        frame.loc[rows, name] = faults[random.integers(len(faults))]
    return frame


@pytest.mark.parametrize("seed", range(8))
def test_a_year_with_its_context_gets_the_flags_of_the_whole_series(seed):
    settings = Settings()
    unchecked, margin = bulk.analyse(Table(faulty_new_year(seed))), bulk.context(settings)
    whole = bulk.check_series(unchecked, settings)
    time, new_year = unchecked.records.index, pd.Timestamp("2021-01-01")
    for year, window in ((2020, time < new_year + margin), (2021, time >= new_year - margin)):
        assert not window.all()
        part = bulk.check_series(unchecked.at(time[window]), settings).at(time[time.year == year])
        expected = whole.at(time[time.year == year])
        pd.testing.assert_frame_equal(part.records, expected.records)
        assert part.findings["message"].tolist() == expected.findings["message"].tolist()
