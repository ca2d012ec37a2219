"""Calms have no direction or period. Leaving them out would make every site look rougher."""

import numpy as np
from numpy.typing import NDArray

from forecasting.climate import classes
from forecasting.climate.observations import NotMeasured, Observations, Spans
from qc.variables import VARIABLES

CALM = {"hs": 0.1, "wind_speed": 0.5}
# Providers leave out the period of a sea below about this height (m), and so its power.
NO_PERIOD_BELOW = 0.3


def with_direction(observations: Observations, size: str, direction: str) -> Spans:
    """The time with a height or a speed and its direction, and the calms."""
    observations.require(size, direction)
    known = np.isfinite(observations.values(size) + observations.values(direction))
    return _with_calms(observations, (size, direction), known, CALM[size], size)


def with_period(observations: Observations, *names: str) -> Spans:
    """The time with all of `names`, and the seas too small to have been given a period."""
    known = np.isfinite(sum(observations.values(name) for name in names))
    observations.require(*names)
    return _with_calms(observations, names, known, NO_PERIOD_BELOW, "hs")


def _with_calms(
    observations: Observations,
    names: tuple[str, ...],
    known: NDArray[np.bool_],
    calm_below: float,
    size: str,
) -> Spans:
    """Calms count only in months when rougher times were measured too, or they alone would."""
    sizes = observations.values(size)
    counts = np.diff(np.searchsorted(observations.time, observations.month_edges))
    month = np.repeat(np.arange(len(counts)), counts)
    measuring = np.bincount(month, known & (sizes != 0))[month] > 0
    if not measuring.any():
        label = VARIABLES[names[-1]].label.split(",")[0]
        raise NotMeasured(f"{label}: no usable values in this period, other than in calms.")
    return observations.spans(*names, usable=(known | classes.below(sizes, calm_below)) & measuring)
