"""The triple diagram of one variable over one plane, and its adaptive form (Özger & Şen)."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from forecasting.triple_diagram.experimental import Variography, variography
from forecasting.triple_diagram.kriging import Kriging, folds_in_time
from forecasting.triple_diagram.likelihood import most_likely
from qc.data import Floats

# As a share of an axis's mean. In the open ocean every fetch is near the cap, and a range of a
# few kilometres would map single storms as if 494 km raised another sea than 500 km.
_LEAST_SCALE = 0.2


@dataclass(frozen=True)
class Diagram:
    """`corrections` are the maps of error that the adaptive diagram adds to `surface`."""

    variography: Variography
    surface: Kriging
    corrections: list[Kriging]

    @classmethod
    def fit(cls, points: Floats, values: Floats, adaptive_steps: int = 1) -> Self:
        """Records are in time order. The axes are scaled by their most likely ranges.

        The paper kriges errors that are either zero or taken from the test period. These are the
        errors of each part of the training period when it is predicted from the others.
        """
        scales = np.maximum(most_likely(points, values).scales, _LEAST_SCALE * points.mean(axis=0))
        folds = folds_in_time(len(values))
        studies, surfaces = [], []
        for _ in range(1 + adaptive_steps):
            studies.append(variography(points, values, scales))
            surface, estimate, _ = Kriging.cross_validate(points, values, studies[-1].best, folds)
            surfaces.append(surface)
            values = values - estimate
        return cls(studies[0], surfaces[0], surfaces[1:])

    def correction(self, points: Floats) -> Floats:
        """The expected error, observed less predicted."""
        return sum((each.predict(points)[0] for each in self.corrections), np.zeros(len(points)))
