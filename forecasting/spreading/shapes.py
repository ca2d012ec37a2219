"""Symmetric directional distributions with one parameter, normalised over the full circle.

`cumulative` is the integral of D from the mean direction to each angle in 0..π (rad). `harmonics`
are r1 and r2, the means of cos θ and cos 2θ. Both add a last axis to the parameter's.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from qc.data import Floats

STEP_DEG = 5
ANGLES_DEG = np.arange(-180.0, 180.0, STEP_DEG)

_EDGES = np.radians(np.arange(STEP_DEG / 2, 180, STEP_DEG))
_CELL = (np.abs(ANGLES_DEG) // STEP_DEG).astype(int)
_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(64)


@dataclass(frozen=True)
class Shape:
    """The parameter is kept from `least` to `most`, beyond which the function means nothing."""

    cumulative: Callable[[Floats, Floats], Floats]
    harmonics: Callable[[Floats], Floats]
    least: float
    most: float

    def density(self, parameter: Floats) -> Floats:
        """D per radian, as its mean over the cell around each of `ANGLES_DEG`."""
        shares = np.diff(self.cumulative(parameter[..., None], _EDGES), prepend=0.0, append=0.5)
        shares[..., [0, -1]] *= 2  # The cells ahead and astern lie half on each side.
        return np.maximum(shares, 0)[..., _CELL] / np.radians(STEP_DEG)

    def spread(self, parameter: Floats) -> Floats:
        """The circular spread √(2(1 − r1)), in degrees."""
        return np.degrees(np.sqrt(2 * (1 - self.harmonics(parameter)[..., 0])))


def _cosine(s: Floats, angle: Floats) -> Floats:
    from scipy.special import betainc  # SciPy is slow to load, and tables do not need it.

    return betainc(0.5, s + 0.5, np.sin(angle / 2) ** 2) / 2


def _cosine_harmonics(s: Floats) -> Floats:
    return np.stack([s / (s + 1), s * (s - 1) / ((s + 1) * (s + 2))], axis=-1)


def _poisson(x: Floats, angle: Floats) -> Floats:
    return np.arctan((1 + x) / (1 - x) * np.tan(angle / 2)) / np.pi


def _poisson_harmonics(x: Floats) -> Floats:
    return np.stack([x, x**2], axis=-1)


def _sech2(beta: Floats, angle: Floats) -> Floats:
    return np.tanh(beta * angle) / (2 * np.tanh(beta * np.pi))


def _sech2_harmonics(beta: Floats) -> Floats:
    """By quadrature: the closed form holds on an endless line, not on the circle."""
    angle = (_NODES + 1) * np.pi / 2
    mass = _NODE_WEIGHTS / np.cosh(beta[..., None] * angle) ** 2
    return mass @ np.cos(np.outer(angle, (1, 2))) / mass.sum(axis=-1, keepdims=True)


def _cos2(unused: Floats, angle: Floats) -> Floats:
    angle = np.minimum(angle, np.pi / 2) + 0 * unused
    return (angle + np.sin(2 * angle) / 2) / np.pi


def _cos2_harmonics(unused: Floats) -> Floats:
    return np.broadcast_to((8 / (3 * np.pi), 0.5), (*unused.shape, 2))


COS_2S = Shape(_cosine, _cosine_harmonics, 0.001, 5000.0)
POISSON = Shape(_poisson, _poisson_harmonics, 0.001, 0.999)
SECH_2 = Shape(_sech2, _sech2_harmonics, 0.01, 50.0)
COS_2 = Shape(_cos2, _cos2_harmonics, 1.0, 1.0)
