"""The limits of an operation, and whether the latest record is within them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta
from enum import StrEnum
from typing import Any

from qc.data import Floats
from qc.errors import InputError
from qc.variables import VARIABLES

LIMITED_VARIABLES = ("hs", "tp", "wind_speed")
MAX_AGE = timedelta(hours=3)


@dataclass(frozen=True)
class Limits:
    """The highest Hs (m), Tp (s) and wind speed (m/s) that allow work. None is no limit."""

    hs: float | None = None
    tp: float | None = None
    wind_speed: float | None = None

    def __post_init__(self) -> None:
        if not self.maxima:
            raise InputError("Give a limit for at least one of Hs, Tp and wind speed.")
        for name, limit in self.maxima.items():
            if not 0 < limit < math.inf:
                raise InputError(f"The limit on {VARIABLES[name].label} must be above zero.")

    @property
    def maxima(self) -> dict[str, float]:
        """The limits that are set, by variable."""
        values = {name: getattr(self, name) for name in LIMITED_VARIABLES}
        return {name: value for name, value in values.items() if value is not None}

    def __str__(self) -> str:
        return ", ".join(
            f"{VARIABLES[name].label} ≤ {limit:g} {VARIABLES[name].unit}"
            for name, limit in self.maxima.items()
        )


class State(StrEnum):
    WITHIN = "within"
    EXCEEDED = "exceeded"
    TOO_OLD = "too old"
    NOT_MEASURED = "not measured"


@dataclass(frozen=True)
class Status:
    """`label` is a few words for a badge, and `reason` a sentence that explains them."""

    state: State
    reason: str

    @property
    def label(self) -> str:
        return _LABELS[self.state]


_LABELS = {
    State.WITHIN: "Within limits",
    State.EXCEEDED: "Over the limit",
    State.TOO_OLD: "Too old to say",
    State.NOT_MEASURED: "Not measured",
}


def exceeds(value: float | Floats, limit: float) -> Any:
    """A value at the limit is within it, even if stored in single precision."""
    return value > limit * (1 + 1e-6)


def status(
    values: Mapping[str, float | None],
    age: timedelta | Mapping[str, timedelta],
    limits: Limits,
    max_age: timedelta = MAX_AGE,
) -> Status:
    """Judges the latest values that have not failed. None or NaN is a value not measured.

    `age` is that of the record, or of each value. One fresh value over its limit settles the
    matter, but "within" needs a fresh value of every limited variable.
    """
    over, old, absent = [], [], []
    for name, limit in limits.maxima.items():
        variable, value = VARIABLES[name], values.get(name)
        if value is None or math.isnan(value):
            absent.append(variable.label)
        elif (age[name] if isinstance(age, Mapping) else age) > max_age:
            old.append(variable.label)
        elif exceeds(value, limit):
            unit = variable.unit
            over.append(f"{variable.label} is {value:.3g} {unit}; the limit is {limit:g} {unit}.")
    if over:
        return Status(State.EXCEEDED, " ".join(over))
    if old:
        hours = max_age / timedelta(hours=1)
        return Status(State.TOO_OLD, f"No value in the last {hours:g} h for {', '.join(old)}.")
    if absent:
        return Status(State.NOT_MEASURED, f"No usable value for {', '.join(absent)}.")
    return Status(State.WITHIN, f"{limits}.")
