"""The time zone in which times are shown. Everywhere else they are naive UTC."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Clock:
    zone: str = "UTC"

    @property
    def title(self) -> str:
        return f"Time ({self.zone})"

    def shown(self, times: Any) -> pd.DatetimeIndex:
        index = pd.DatetimeIndex(times)
        if self.zone == "UTC":
            return index
        return index.tz_localize("UTC").tz_convert(self.zone).tz_localize(None)

    def labels(self, times: Any) -> list[str]:
        """For a date axis. Plotly would take numbers to be in the browser's zone."""
        return np.datetime_as_string(self.shown(times).to_numpy(), unit="s").tolist()

    def text(self, time: Any) -> str:
        shown = self.shown([time])[0]
        seconds = f":{shown:%S}" if shown.second else ""
        return f"{shown.day} {shown:%b %Y, %H:%M}{seconds} {self.zone}"

    def parse(self, text: str) -> pd.Timestamp:
        """An ISO time, which is in this zone unless it names its own."""
        time = pd.to_datetime(text, format="ISO8601")
        if pd.isna(time) or not 1700 < time.year < 2250:
            raise ValueError(f"{text} is no time")
        if time.tz is None:
            time = time.tz_localize(self.zone, ambiguous=True, nonexistent="shift_forward")
        return time.tz_convert(None).as_unit("ms")


def in_address(time: Any) -> str:
    """A time for a link, which means the same in every zone."""
    return f"{iso(pd.Timestamp(time))}Z"


def iso(time: pd.Timestamp) -> str:
    return time.isoformat(timespec="milliseconds" if time.microsecond else "seconds")
