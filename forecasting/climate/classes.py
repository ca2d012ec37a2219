"""Classes of round width, and quantiles, for values that each stand for a length of time."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qc.data import Floats

SECTORS = 12  # Of 30°, so that directions rounded to 10° fill all of them evenly.
SECTOR_CENTRES = np.arange(SECTORS) * 360 // SECTORS
_STEPS = np.outer(10.0 ** np.arange(-2, 4), [1, 2, 5]).ravel()
# A value on an edge belongs above it, even if single precision has left it just below.
_NUDGE = 1 + 1e-6


def round_step(top: float, most: int) -> float:
    """The finest of 1, 2 or 5 times a power of ten that passes `top` in `most` classes."""
    return float(_STEPS[min(int(np.searchsorted(_STEPS * most, top * _NUDGE)), len(_STEPS) - 1)])


def classify(values: Floats, step: float) -> NDArray[np.intp]:
    """Class k holds k·step ≤ value < (k + 1)·step."""
    return (np.maximum(values, 0) * (_NUDGE / step)).astype(np.intp)


def class_labels(count: int, step: float) -> list[str]:
    return [f"{k * step:g}–{(k + 1) * step:g}" for k in range(count)]


def below(values: Floats, limit: float) -> NDArray[np.bool_]:
    return values * _NUDGE < limit


def sector(direction: Floats) -> NDArray[np.intp]:
    """The first sector is centred on north."""
    return np.floor(direction * (SECTORS / 360) + 0.5 + 1e-6).astype(np.intp) % SECTORS


def crosstab(
    rows: NDArray[np.integer], columns: NDArray[np.integer], weights: Floats, shape: tuple[int, int]
) -> Floats:
    cells = rows.astype(np.intp) * shape[1] + columns
    return np.bincount(cells, weights, minlength=shape[0] * shape[1]).reshape(shape).astype(float)


def quantiles(values: Floats, weights: Floats, shares: ArrayLike) -> Floats:
    """The least value that is not exceeded for each share of the total weight."""
    if not len(values):
        return np.full(np.shape(shares), np.nan)
    order = np.argsort(values)
    total = np.cumsum(weights[order])
    return values[order[np.searchsorted(total, np.multiply(shares, total[-1] * (1 - 1e-10)))]]
