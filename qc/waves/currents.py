"""The mean current of a burst."""

import numpy as np

from qc.data import Floats
from qc.waves.angles import bearing


def mean_current(east: Floats, north: Floats) -> dict[str, Floats]:
    """Components and speed (m/s), and the bearing that the water goes to."""
    u, v = east.mean(axis=1), north.mean(axis=1)
    speed = np.hypot(u, v)
    return {
        "current_east": u,
        "current_north": v,
        "current_speed": speed,
        "current_dir": np.where(speed > 0, bearing(v, u), np.nan),
    }
