import numpy as np
import pandas as pd
import pytest


@pytest.fixture
def records():
    """Makes records that all pass. `time` is a list of stamps, or the step from `start`."""

    def make(time="1h", start="2021-01-01", **columns):
        if isinstance(time, str):
            time = pd.date_range(start, periods=max(map(np.size, columns.values())), freq=time)
        frame = pd.DataFrame(columns, pd.DatetimeIndex(time, name="time").as_unit("ms"))
        for name in columns:
            if not name.endswith("_flag") and f"{name}_flag" not in columns:
                frame[name] = frame[name].astype(float)
                frame[f"{name}_flag"] = np.where(frame[name].isna(), 9, 1).astype(np.uint8)
        return frame

    return make
