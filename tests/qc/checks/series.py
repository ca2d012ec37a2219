"""Simulated station records for the tests of the bulk checks."""

import numpy as np
import pandas as pd

from qc import bulk
from qc.data import Table
from qc.settings import Settings

# Each variable's mean, the swing about it, its scatter, and the decimals that it is rounded to.
WEATHER = {
    "hs": (1.8, 0.6, 0.08, 2),
    "hmax": (1.6, 0, 0.08, 2),  # Times Hs.
    "tz": (6.0, 0.8, 0.15, 2),
    "tp": (9.0, 1.5, 0.5, 2),
    "dir_peak": (0, 25, 6, 0),
    "wind_speed": (8, 3, 0.8, 1),
    "wind_dir": (0, 40, 8, 0),
    "air_pressure": (1012, 8, 0.3, 1),
    "air_temp": (15, 3, 0.3, 1),
    "water_temp": (14, 0.5, 0.05, 2),
}


def times(count, step="1h", start="2021-03-01"):
    return pd.date_range(start, periods=count, freq=step, unit="ms", name="time")


def clean(count=240, step="1h", start="2021-03-01", seed=0):
    """A fault-free station whose directions wander across north."""
    random, index = np.random.default_rng(seed), times(count, step, start)
    phase = 2 * np.pi * ((index - index[0]) / pd.Timedelta(hours=77)).to_numpy()
    frame = pd.DataFrame(index=index)
    for name, (mean, swing, scatter, decimals) in WEATHER.items():
        frame[name] = (mean + swing * np.sin(phase) + random.normal(0, scatter, count)).round(
            decimals
        )
    frame["hmax"] = (frame["hmax"] * frame["hs"]).round(2)
    frame[["dir_peak", "wind_dir"]] %= 360
    return frame


def table(step="1h", **columns):
    count = len(next(iter(columns.values())))
    return pd.DataFrame(columns, index=times(count, step), dtype=float)


def check(frame, **settings):
    return bulk.check_series(bulk.analyse(Table(frame)), Settings(**settings))


def found(result, code, subject):
    """The positions of the records that a check flagged."""
    findings = result.findings.query("check == @code and subject == @subject")
    return result.records.index.get_indexer(findings["time"]).tolist()


def messages(result, code):
    return result.findings.query("check == @code")["message"].tolist()
