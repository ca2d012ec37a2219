"""How long each record stands for, when the sampling interval changes and records go missing."""

import numpy as np
from numpy.typing import NDArray

Millis = NDArray[np.int64]

HOUR = 3_600_000
LONGEST_INTERVAL = 6 * HOUR
_LONE_RECORD = HOUR // 2
# A step of up to this many intervals is a late stamp, not a missing record.
_LATE = 1.5
_NEIGHBOURS = 49
_STEADY_STEPS = 5


def durations(time: Millis) -> Millis:
    """The time from each stamp to the next, or one sampling interval where a gap follows (ms)."""
    if len(time) < 2:
        return np.full(len(time), _LONE_RECORD)
    steps = np.diff(time)
    interval = np.minimum(_intervals(steps), LONGEST_INTERVAL)
    return np.append(np.where(steps <= _LATE * interval, steps, interval), interval[-1])


def _intervals(steps: Millis) -> Millis:
    """The sampling interval in force at each step.

    It is the shortest spacing that is kept up for three steps among the neighbouring records. So
    frequent losses do not pass for slower sampling, nor two interleaved sources for faster
    sampling with losses. Five equal steps in a row are an interval whatever their neighbours do,
    as with a buoy that reports more often in storms. Openings and closings leave a change of
    interval exactly where it is.
    """
    from scipy.ndimage import grey_closing, grey_opening, maximum_filter1d, minimum_filter1d

    usual = grey_opening(grey_closing(steps, 3), _NEIGHBOURS)
    if len(steps) < _STEADY_STEPS or (steps <= _LATE * usual).all():
        return usual
    shortest = minimum_filter1d(steps, _STEADY_STEPS, mode="constant")
    steady = maximum_filter1d(steps, _STEADY_STEPS) <= 1.1 * shortest
    return np.maximum(usual, maximum_filter1d(np.where(steady, shortest, 0), _STEADY_STEPS))
