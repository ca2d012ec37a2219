"""Wave directions from the covariances of pressure and velocity, after Goda (1981)."""

import numpy as np

from qc.data import Floats
from qc.waves.angles import bearing, difference


def covariance_directions(pressure: Floats, east: Floats, north: Floats) -> dict[str, Floats]:
    """Mean and principal from-bearings, spreading angle (°), concentration and long-crestedness."""
    p, u, v = (each - each.mean(axis=1, keepdims=True) for each in (pressure, east, north))
    pp, uu, vv, pu, pv, uv = (
        np.vecdot(*pair) for pair in ((p, p), (u, u), (v, v), (p, u), (p, v), (u, v))
    )
    pu = np.where((pp > 1e-18) & (uu + vv > 1e-18), pu, np.nan)
    flux, motion = pu**2 + pv**2, np.where(np.isnan(pu), np.nan, uu + vv)
    mean = bearing(-pv, -pu)
    axis = 90 - np.degrees(np.arctan2(2 * uv, uu - vv)) / 2
    across = np.maximum(pv**2 * uu - 2 * pu * pv * uv + pu**2 * vv, 0)
    elongation = np.hypot(uu - vv, 2 * uv)
    return {
        "dir_covariance": mean,
        "dir_principal": (mean + difference(2 * axis, 2 * mean) / 2) % 360,
        "spreading_angle": np.degrees(np.arctan2(np.sqrt(pp * across), flux)),
        "concentration": np.sqrt(flux / (pp * motion)),
        "long_crestedness": np.sqrt(np.maximum(motion - elongation, 0) / (motion + elongation)),
    }
