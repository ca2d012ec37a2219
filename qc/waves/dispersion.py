"""Linear wave theory. A depth of None is deep water."""

import numpy as np
from numpy.typing import ArrayLike

from qc.data import Floats

GRAVITY = 9.80665
SEAWATER_DENSITY = 1025.0
_NEWTON_STEPS = 4


def wavenumber(frequency: ArrayLike, depth: ArrayLike | None) -> Floats:
    """k (rad/m) that solves ω² = g k tanh(kh), for frequency in Hz and depth in m."""
    deep = (2 * np.pi * np.asarray(frequency, dtype=float)) ** 2 / GRAVITY
    if depth is None:
        return deep
    target = np.maximum(deep * np.asarray(depth), 1e-30)
    kh = target / np.sqrt(np.tanh(target))  # Eckart's estimate, within 5 %
    for _ in range(_NEWTON_STEPS):
        tanh = np.tanh(kh)
        kh = kh - (kh * tanh - target) / (tanh + kh * (1 - tanh**2))
    return kh / np.asarray(depth)


def group_velocity(frequency: ArrayLike, depth: ArrayLike | None) -> Floats:
    """The speed of wave energy (m/s), for frequency in Hz above zero and depth in m."""
    k = wavenumber(frequency, depth)
    half_phase_speed = np.pi * np.asarray(frequency) / k
    if depth is None:
        return half_phase_speed
    twice_kh = np.minimum(2 * k * np.asarray(depth), 100.0)
    return half_phase_speed * (1 + twice_kh / np.sinh(twice_kh))
