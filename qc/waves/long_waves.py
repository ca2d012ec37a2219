"""Waves of long period, such as surf beat and harbour seiches."""

import numpy as np

from qc.data import Floats
from qc.waves.autoregressive import continued
from qc.waves.crossings import find_waves, wave_statistics
from qc.waves.series import Response, filtered


def long_waves(
    level: Floats, rate: float, period: float, crossing: str, gain: Response = np.ones_like
) -> dict[str, Floats]:
    """The highest and the significant wave of what is slower than `period` (s) in `level` (m).

    `gain` turns the level into elevation. The level is continued beyond its ends, where a swell
    that is cut short would pass for a long wave.
    """
    longer, margin = continued(without_tide(level), rate)
    slow = filtered(longer, rate, lambda f: gain(f) * (f <= 1 / period))[:, margin:-margin]
    found = wave_statistics(find_waves(slow, rate, crossing))
    return {f"long_{name}": found[name] for name in ("hmax", "thmax", "h13", "t13")}


def without_tide(level: Floats) -> Floats:
    """Without its least-squares parabola: a tide can bend by a long wave's height in a burst."""
    time = np.linspace(-1, 1, level.shape[1])
    basis = np.linalg.qr(np.vander(time, 3))[0]
    return level - level @ basis @ basis.T
