import numpy as np
import pandas as pd
import pytest

from forecasting.climate.limits import Limits
from forecasting.climate.observations import COVERAGE, NotMeasured, Observations
from forecasting.climate.workability import (
    KNOWN_WAITS,
    UNDECIDED,
    WAITS,
    WITHIN,
    WORKABLE,
    workability,
)
from qc.errors import InputError

LIMIT = Limits(hs=1.5)
#          0    5    10   15   20
PATTERN = "ccccSSccScccScc..ccSFSccc"


@pytest.fixture
def hours(records):
    """A letter an hour: calm, Storm, a calm value that Failed, or no record."""

    def make(pattern, per_hour=1):
        letters = np.repeat(list(pattern), per_hour)
        frame = records(
            f"{60 // per_hour}min",
            hs=np.where(letters == "S", 3, 1.5),
            hs_flag=np.where(letters == "F", 4, 1),
        )
        return frame[letters != "."]

    return make


def total(frame, limits=LIMIT, job=3, **options):
    return workability(Observations(frame), limits, job, **options).table.loc["All"]


def test_shares_counted_by_hand(hours):
    """Of 25 hours 22 are measured and 16 calm: 4 + 3 + 3 in windows, 2 + 2 around the gap."""
    row = total(hours(PATTERN))
    assert row[COVERAGE] == pytest.approx(100 * 22 / 25)
    assert row[WITHIN] == pytest.approx(100 * 16 / 22)
    assert row[WORKABLE] == pytest.approx(100 * 10 / 22)
    assert row[UNDECIDED] == pytest.approx(100 * 4 / 22)


def test_waits_counted_by_hand(hours):
    """Hours 0–9 wait 0 0 7 6 5 4 3 2 1 0, and hours 17, 18, 19, 21 and 22 wait 5 4 3 1 0: the
    failed hour could not have held the job. Hours 10–14 wait at least 3 2 1 0 0, and 23 and 24
    at least 0."""
    still_waiting = np.cumprod([14 / 18, 11 / 13, 9 / 10, 6 / 8, 4 / 6, 2 / 4, 1 / 2])
    row = total(hours(PATTERN))
    assert row[KNOWN_WAITS] == pytest.approx(100 * 15 / 22)
    assert row[list(WAITS)].tolist() == pytest.approx([still_waiting.sum(), 3, 6])


def test_without_gaps_the_wait_is_a_plain_mean(hours):
    row = total(hours("SSSScSSccc" + "c"), job=1)
    assert row[WAITS[0]] == pytest.approx((4 + 3 + 2 + 1 + 2 + 1) / 11)


def test_the_sampling_interval_changes_nothing(hours):
    hourly, faster = hours(PATTERN), hours(PATTERN, per_hour=6)
    pd.testing.assert_series_equal(total(faster), total(hourly))
    hourly, faster = hours(PATTERN[:12] + "c" * 9), hours(PATTERN[:12] + "c" * 9, per_hour=6)
    mixed = pd.concat([hourly[:"2021-01-01 08:59"], faster["2021-01-01 09:00":]])
    pd.testing.assert_series_equal(total(mixed), total(hourly))


def test_a_bridged_gap_joins_a_window_but_is_not_itself_workable(hours):
    assert total(hours(PATTERN), bridge_hours=1)[WORKABLE] == pytest.approx(100 * 10 / 22)
    row = total(hours(PATTERN), bridge_hours=2)
    assert row[[WORKABLE, UNDECIDED, COVERAGE]].tolist() == pytest.approx([1400 / 22, 0, 88])


def test_a_window_that_never_comes_gives_no_wait(hours):
    row = total(hours("ccSSccSSccSS"))
    assert row[WORKABLE] == 0
    assert row[list(WAITS)].isna().all()


def test_a_window_across_new_month_counts_in_both(records):
    frame = records(start="2021-01-31 20:00", hs=[3, 3, 1, 1, 1, 3, 3, 3])
    table = workability(Observations(frame), LIMIT, 3).table
    assert table.loc[["Jan", "Feb"], WORKABLE].tolist() == [50, 25]


def test_wind_and_waves_at_different_minutes(records):
    """Waves at :40 and wind every 10 minutes are both known from 00:40 to 06:00. The waves are
    too high from 02:40 to 03:40, and the wind from 05:00 to 05:10."""
    waves = records(start="2021-01-01 00:40", hs=[1, 1, 3, 1, 1, 1])
    wind = records("10min", start="2021-01-01 00:05", wind_speed=[5] * 30 + [20] + [5] * 5)
    wind.index -= pd.Timedelta("5min")
    row = total(waves.join(wind, how="outer"), Limits(hs=1.5, wind_speed=10), job=1)
    assert row[WITHIN] == pytest.approx(100 * 250 / 320)
    assert row[WORKABLE] == pytest.approx(100 * (120 + 80) / 320)
    assert row[UNDECIDED] == pytest.approx(100 * 50 / 320)


def test_storms_do_not_count_while_a_limited_variable_is_missing(records):
    frame = records(hs=[1, 3] * 8, wind_speed=[5] * 8 + [np.nan] * 8)
    row = total(frame, Limits(hs=1.5, wind_speed=10), job=1)
    assert row[[WITHIN, COVERAGE]].tolist() == [50, 50]


def test_a_calm_without_a_period_is_within_a_limit_on_period(records):
    frame = records(hs=[1, 1, 0, 0.2, 1, 1, 1, 1], tp=[5, 5, np.nan, np.nan, 5, 12, 5, 5])
    assert total(frame, Limits(hs=1.5, tp=9), job=5)[WORKABLE] == pytest.approx(100 * 5 / 8)


def test_waits_that_run_into_long_gaps_are_not_lost(records):
    """Storms of 100 h and calms of 100 h: the mean wait is 5050 / 200 h, with or without gaps."""
    rng = np.random.default_rng(3)
    frame = records(hs=np.tile([3] * 100 + [1] * 100, 1000))
    kept = np.repeat(rng.random(2800) < 0.75, 73)[: len(frame)]
    assert total(frame[kept], job=1)[WAITS[0]] == pytest.approx(5050 / 200, rel=0.04)


def test_bad_requests_are_refused(hours):
    with pytest.raises(NotMeasured, match="Wind speed"):
        total(hours(PATTERN), Limits(hs=1, wind_speed=10))
    for job in (0, -1, np.nan, 1e9):
        with pytest.raises(InputError, match="job length"):
            total(hours(PATTERN), job=job)
