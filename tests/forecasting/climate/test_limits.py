from datetime import timedelta

import numpy as np
import pytest

from forecasting.climate.limits import Limits, State, status
from qc.errors import InputError

PILOT = Limits(hs=1.2, wind_speed=15)
FRESH, STALE = timedelta(minutes=40), timedelta(hours=4)


@pytest.mark.parametrize(
    ("values", "age", "state"),
    [
        ({"hs": 1.0, "wind_speed": 9, "tp": 20}, FRESH, State.WITHIN),
        ({"hs": float(np.float32(1.2)), "wind_speed": 15}, FRESH, State.WITHIN),
        ({"hs": 1.21, "wind_speed": 9}, FRESH, State.EXCEEDED),
        ({"hs": 3.0}, FRESH, State.EXCEEDED),
        ({"hs": 1.0}, FRESH, State.NOT_MEASURED),
        ({"hs": np.nan, "wind_speed": 9}, FRESH, State.NOT_MEASURED),
        ({"hs": 1.0, "wind_speed": 9}, STALE, State.TOO_OLD),
        ({"hs": 3.0, "wind_speed": 9}, STALE, State.TOO_OLD),
        ({"hs": 1.0, "wind_speed": 9}, {"hs": STALE, "wind_speed": FRESH}, State.TOO_OLD),
        ({"hs": 1.0, "wind_speed": 19}, {"hs": STALE, "wind_speed": FRESH}, State.EXCEEDED),
    ],
)
def test_status(values, age, state):
    assert status(values, age, PILOT).state == state


def test_the_reason_gives_the_value_and_its_limit():
    assert status({"hs": 2.5}, FRESH, PILOT).reason == "Hs is 2.5 m; the limit is 1.2 m."


@pytest.mark.parametrize("limits", [{}, {"hs": 0}, {"tp": -1}, {"hs": np.nan}, {"hs": np.inf}])
def test_senseless_limits_are_refused(limits):
    with pytest.raises(InputError):
        Limits(**limits)
