"""Waves of long period, such as surf beat and harbour seiches."""

import numpy as np

from qc.data import Floats
from qc.waves.crossings import find_waves, wave_statistics
from qc.waves.series import band_passed


def long_waves(level: Floats, rate: float, period: float, crossing: str) -> dict[str, Floats]:
    """The highest and the significant wave of what is slower than `period` (s) in `level` (m)."""
    slow = band_passed(without_tide(level), rate, 0, 1 / period)
    found = wave_statistics(find_waves(slow, rate, crossing))
    return {f"long_{name}": found[name] for name in ("hmax", "thmax", "h13", "t13")}


def without_tide(level: Floats) -> Floats:
    """Without its least-squares parabola: a tide can bend by a long wave's height in a burst."""
    time = np.linspace(-1, 1, level.shape[1])
    basis = np.linalg.qr(np.vander(time, 3))[0]
    return level - level @ basis @ basis.T
