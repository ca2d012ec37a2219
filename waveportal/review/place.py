"""Where an engineer is on the review screen. The URL holds all of it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self
from urllib.parse import urlencode

import pandas as pd

from waveportal.archive.reader import Archive
from waveportal.archive.times import naive
from waveportal.figures.clock import iso
from waveportal.review.stretches import SHOW, Stretch

WINDOWS = {1: "1 day", 3: "3 days", 14: "2 weeks", 60: "2 months"}
_DEFAULT_DAYS = 3
_LONGEST_WINDOW = pd.Timedelta(days=366)


@dataclass(frozen=True)
class Place:
    selected: Stretch
    days: int = _DEFAULT_DAYS
    show: str = "open"

    @classmethod
    def read(cls, values: Mapping[str, Any], archive: Archive) -> Self:
        """Anything missing or senseless gives way to the station's first variable and last time."""
        name = values.get("variable")
        start = parse_time(values.get("start")) or pd.Timestamp(archive.summary["last"])
        end = parse_time(values.get("end")) or start
        days = {str(days): days for days in WINDOWS}.get(values.get("days", ""), _DEFAULT_DAYS)
        return cls(
            Stretch(
                name if name in archive.variables else archive.variables[0], *sorted([start, end])
            ),
            days,
            show if (show := values.get("show")) in SHOW else "open",
        )

    @property
    def window(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        """The period on the plot: the selection, with what surrounds it."""
        start, end = self.selected.start, self.selected.end
        length = min(end - start, _LONGEST_WINDOW)
        margin = max((pd.Timedelta(days=self.days) - length) / 2, length / 4)
        return start - margin, start + length + margin

    @property
    def values(self) -> dict[str, Any]:
        times = {"start": iso(self.selected.start), "end": iso(self.selected.end)}
        return {"variable": self.selected.variable, **times, "days": self.days, "show": self.show}

    def link(self, stretch: Stretch | None) -> str:
        """The query string that selects `stretch`, or "" for none."""
        return f"?{urlencode(replace(self, selected=stretch).values)}" if stretch else ""


def parse_time(text: Any) -> pd.Timestamp | None:
    try:
        time = pd.Timestamp(naive(pd.to_datetime(text, format="ISO8601"))) if text else None
    except (ValueError, OverflowError, AttributeError):
        return None
    return time if time and 1700 < time.year < 2200 else None
