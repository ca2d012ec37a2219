import numpy as np
import pytest

from forecasting.climate.sampling import durations

MINUTE = 60_000


def minutes(steps):
    return durations(np.cumsum([0, *steps]) * MINUTE) / MINUTE


def test_a_record_before_a_gap_stands_for_one_interval():
    assert minutes([30, 30, 30, 60, 30, 30, 30, 5000, 30]).tolist() == [30] * 10


@pytest.mark.parametrize(("before", "after"), [(180, 30), (30, 180), (60, 10)])
def test_a_change_of_interval_is_no_gap(before, after):
    steps = [before] * 100 + [after] * 100
    assert minutes(steps).tolist() == [*steps, after]


def test_reporting_faster_in_storms_leaves_no_gaps_between_them():
    steps = ([180] * 12 + [30] * 20) * 5
    assert minutes(steps)[:-1].tolist() == steps


@pytest.mark.parametrize("cycle", [[10, 50], [10, 10, 40], [29, 31, 30, 32, 28]])
def test_interleaved_sources_and_late_stamps_leave_no_gaps(cycle):
    assert minutes(cycle * 40)[:-1].tolist() == cycle * 40


@pytest.mark.parametrize("kept", [0.95, 0.8, 0.6])
def test_frequent_losses_do_not_pass_for_slower_sampling(kept):
    time = np.flatnonzero(np.random.default_rng(1).random(20_000) < kept) * 30 * MINUTE
    assert durations(time).sum() == pytest.approx(len(time) * 30 * MINUTE, rel=0.015)


def test_rare_records_do_not_stand_for_the_weeks_between_them():
    assert minutes([20_000] * 9).tolist() == [360] * 10
