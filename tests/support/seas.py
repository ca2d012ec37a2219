"""Simulated bulk records, for tests that need no database."""

import numpy as np
import pandas as pd


def simulated_sea(start="2024-01-01", periods=96, freq="h", base=1.5):
    """Smoothly varying bulk records that pass every check."""
    time = pd.date_range(start, periods=periods, freq=freq, name="time")
    phase = (time - pd.Timestamp("2000-01-01")) / pd.Timedelta("1h") / 7
    hs = np.round(base + 0.5 * np.sin(phase), 3)
    return pd.DataFrame({"hs": hs, "tp": np.round(9 + np.cos(phase), 2)}, index=time)


def as_csv(frame):
    return frame.to_csv(date_format="%Y-%m-%dT%H:%M:%SZ")
