"""Storms, which are the units of evidence: the records within one are far from independent."""

from dataclasses import dataclass

import numpy as np

from forecasting.spreading.options import Options
from forecasting.spreading.result import counted
from forecasting.spreading.selection import Selection
from qc.data import Times
from qc.errors import InputError

LEAST_STORMS = 3
LEAST_RECORDS = 24
MOST_BLOCKS = 20

_LULL = np.timedelta64(24, "h")
# The open ocean can stay above the threshold for months, while its weather changes every few days.
_LONGEST = np.timedelta64(72, "h")


@dataclass(frozen=True)
class Storms:
    """The first `fitted` storms are fitted, in blocks of neighbours, and the rest held out."""

    starts: Times
    fitted: int

    @property
    def blocks(self) -> int:
        return min(self.fitted, MOST_BLOCKS)

    def number(self, time: Times) -> np.ndarray:
        return np.searchsorted(self.starts, time, "right") - 1

    def block(self, number: np.ndarray) -> np.ndarray:
        """The held-out storms are one more block, after those that are fitted."""
        return np.minimum(number * self.blocks // self.fitted, self.blocks)


def find_storms(selection: Selection, options: Options) -> Storms:
    """Splits between two storms, as near to the wanted share of the records as that allows."""
    first = first_records(selection.time)
    splits = np.flatnonzero((np.arange(len(first)) >= LEAST_STORMS - 1) & (first >= LEAST_RECORDS))
    if not len(splits):
        raise InputError(_too_few(selection, len(first), options.storm_hs))
    wanted = len(selection.time) * (1 - options.held_out / 100)
    return Storms(selection.time[first], int(splits[np.abs(first[splits] - wanted).argmin()]))


def first_records(time: Times) -> np.ndarray:
    """Where storms begin: after a lull, and at even steps through a spell too long to be one."""
    if not len(time):
        return np.array([], dtype=int)
    opens = np.append(True, np.diff(time) > _LULL)
    spell = opens.cumsum() - 1
    start, end = time[opens][spell], time[np.append(opens[1:], True)][spell]
    parts = np.maximum(np.ceil((end - start) / _LONGEST), 1)
    part = np.floor(parts * ((time - start) / (end - start + np.timedelta64(1, "s"))))
    return np.flatnonzero(opens | (np.diff(part, prepend=0) != 0))


def _too_few(selection: Selection, storms: int, storm_hs: float) -> str:
    records = counted(len(selection.time), "usable record")
    found = f"Hm0 reaches {storm_hs:g} m in {records} of {counted(storms, 'storm')}"
    if not storms:
        found = f"Hm0 never reaches {storm_hs:g} m (the highest is {selection.highest:.2f} m)"
    return (
        f"Too few storms to calibrate a spreading function: {found}. It takes "
        f"{LEAST_STORMS - 1} storms with {LEAST_RECORDS} records between them to fit, and a later "
        "storm to score. Add data, or lower the storm threshold."
    )
