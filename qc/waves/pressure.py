"""From pressure below the surface to depth and elevation, by linear theory."""

import numpy as np

from qc.data import Floats
from qc.waves.dispersion import GRAVITY, wavenumber

ATMOSPHERE_DBAR = 10.1325
_PASCAL_PER_DBAR = 1e4
_BISECTIONS = 40


def head(pressure: Floats, density: float) -> Floats:
    """Metres of water, from gauge pressure in dbar."""
    return pressure * _PASCAL_PER_DBAR / (density * GRAVITY)


def attenuation(k: Floats, height: Floats | float, depth: Floats) -> Floats:
    """cosh(kz) / cosh(kh) for a sensor at `height` z above the bed, safe in any depth."""
    reflected = (1 + np.exp(-2 * k * height)) / (1 + np.exp(-2 * k * depth))
    return np.exp(k * (height - depth)) * reflected


def cutoff(height: Floats, depth: Floats, max_gain: float) -> Floats:
    """The frequency (Hz) at which waves reach the sensor weakened `max_gain` times."""
    low, high = np.zeros_like(depth), np.log(2 * max_gain) / np.maximum(depth - height, 1e-3)
    for _ in range(_BISECTIONS):
        k = (low + high) / 2
        strong = attenuation(k, height, depth) > 1 / max_gain
        low, high = np.where(strong, k, low), np.where(strong, high, k)
    return np.sqrt(GRAVITY * low * np.tanh(low * depth)) / (2 * np.pi)


def gain(frequency: Floats, height: Floats, depth: Floats, low: float, high: Floats) -> Floats:
    """Elevation over pressure head (burst, frequency) from `low` to each burst's `high`, else 0."""
    result = np.zeros((len(depth), len(frequency)))
    band = (frequency >= low) & (frequency <= high.max())
    k = wavenumber(np.minimum(frequency[band], high[:, None]), depth[:, None])
    felt = attenuation(k, height[:, None], depth[:, None])
    result[:, band] = (frequency[band] <= high[:, None]) / felt
    return result
