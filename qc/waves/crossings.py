"""Individual waves by zero crossing, and statistics of the surface. Arrays are (burst, sample)."""

from dataclasses import dataclass

import numpy as np

from qc.data import Floats
from qc.waves.series import Mask


@dataclass(frozen=True)
class Waves:
    """A row of waves per burst, highest first, padded with NaN. `first` and `last` are samples."""

    height: Floats
    period: Floats
    first: Floats
    last: Floats

    @property
    def count(self) -> np.ndarray:
        return np.isfinite(self.height).sum(axis=1)

    def highest(self, count: np.ndarray) -> tuple[Floats, Floats]:
        """The mean height and period of each burst's `count` highest waves; NaN for none."""
        chosen = np.arange(self.height.shape[1]) < count[:, None]
        divisor = np.where(count > 0, count, np.nan)
        return (
            np.where(chosen, self.height, 0).sum(axis=1) / divisor,
            np.where(chosen, self.period, 0).sum(axis=1) / divisor,
        )


def find_waves(
    elevation: Floats, rate: float, crossing: str = "up", unknown: Mask | None = None
) -> Waves:
    """The whole waves between crossings of zero. A wave with an `unknown` sample is left out."""
    surface = elevation if crossing == "up" else -elevation
    bursts, samples = surface.shape
    row, before = np.nonzero((surface[:, :-1] < 0) & (surface[:, 1:] >= 0))
    if len(row) < 2:
        return Waves(*np.full((4, bursts, 1), np.nan))
    flat, starts = surface.ravel(), row * samples + before + 1
    instant = before + flat[starts - 1] / (flat[starts - 1] - flat[starts])
    height = (np.maximum.reduceat(flat, starts) - np.minimum.reduceat(flat, starts))[:-1]
    whole = row[1:] == row[:-1]
    if unknown is not None:
        whole &= ~np.logical_or.reduceat(unknown.ravel(), starts)[:-1]
    columns = np.array([height, np.diff(instant) / rate, before[:-1] + 1, before[1:]])
    return Waves(*_ranked(columns[:, whole], row[:-1][whole], bursts))


def _ranked(columns: Floats, row: np.ndarray, bursts: int) -> Floats:
    rank = np.arange(len(row)) - np.searchsorted(row, row)
    table = np.full((len(columns), bursts, rank.max(initial=0) + 1), np.nan)
    table[:, row, rank] = columns
    return np.take_along_axis(table, np.argsort(-table[:1], kind="stable"), axis=2)


def wave_statistics(waves: Waves) -> dict[str, Floats]:
    """Hmax, H1/10, H1/3 and the mean height (m), each with its period (s), and the count."""
    count = waves.count
    columns = {"wave_count": count.astype(float)}
    for height, period, number in (
        ("hmax", "thmax", np.minimum(count, 1)),
        ("h10", "t10", count // 10),
        ("h13", "t13", count // 3),
        ("hmean", "tmean", count),
    ):
        columns[height], columns[period] = waves.highest(number)
    return columns


def surface_statistics(elevation: Floats, unknown: Mask | None = None) -> dict[str, Floats]:
    """The highest crest and RMS (m), skewness and kurtosis (3 if normal) about zero."""
    known = np.ones(elevation.shape, bool) if unknown is None else ~unknown
    surface, count = elevation * known, np.maximum(known.sum(axis=1), 1)
    square = surface * surface
    variance = square.sum(axis=1) / count
    divisor = np.where(variance > 1e-18, variance, np.nan)
    return {
        "crest_max": surface.max(axis=1),
        "eta_rms": np.sqrt(variance),
        "skewness": (square * surface).sum(axis=1) / count / divisor**1.5,
        "kurtosis": (square * square).sum(axis=1) / count / divisor**2,
    }
