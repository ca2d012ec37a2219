"""Wave power per metre of crest, in kW/m."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from qc.checks.flags import FAIL
from qc.data import Floats
from qc.waves.dispersion import GRAVITY, SEAWATER_DENSITY, group_velocity

DEFAULT_PERIOD_RATIO = 1.2
_LEAST_RECORDS_FOR_RATIO = 10
_DEEP_WATER_M = 1e5


def bulk_power(hs: ArrayLike, te: ArrayLike) -> Floats:
    """ρg²Hs²Te / 64π, the deep-water power, for Hs in m and the energy period in s."""
    return SEAWATER_DENSITY * GRAVITY**2 / (64_000 * np.pi) * np.square(hs) * np.asarray(te)


def spectral_power(energy: Floats, frequency: Floats, depth: ArrayLike | None) -> Floats:
    """ρg Σ S Δf c_g, for `energy` = S Δf (m²) as (record, band).

    `depth` (m) is one value or one per record; None or NaN is deep water.
    """
    waves = frequency > 0
    if depth is not None:
        depth = np.asarray(depth, dtype=float)
        depth = np.where(depth > 0, depth, _DEEP_WATER_M)[..., np.newaxis]
    flux = energy[:, waves] * group_velocity(frequency[waves], depth)
    return SEAWATER_DENSITY * GRAVITY / 1000 * flux.sum(axis=1)


def energy_period_ratio(records: pd.DataFrame) -> float:
    """The median Te / Tz of the records that have both and failed neither, or else 1.2."""
    if "te" not in records or "tz" not in records:
        return DEFAULT_PERIOD_RATIO
    known = (records["te"] > 0) & (records["tz"] > 0)
    for flag in {"te_flag", "tz_flag"} & set(records.columns):
        known &= records[flag] != FAIL
    if known.sum() < _LEAST_RECORDS_FOR_RATIO:
        return DEFAULT_PERIOD_RATIO
    return float((records["te"][known] / records["tz"][known]).median())
