"""The wind-memory model: kriging over the wind's recent history. No wave is an input."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from forecasting.triple_diagram.history import AIR_SEA, SEASON, WIND_AXES
from forecasting.triple_diagram.interval import Interval
from forecasting.triple_diagram.kriging import Kriging, folds_in_time
from forecasting.triple_diagram.likelihood import most_likely
from qc.data import Floats
from qc.waves.power import bulk_power

LEAST_RECORDS = 50

# Successive records share their errors, so about three of them weigh as much as one.
_RECORDS_PER_SAMPLE = 3
# Power is so skewed that its interval is found for this root of it, which goes as Hs.
_POWER_ROOT = 0.4
_LEAST_TEMPERATURE_SHARE = 0.5


@dataclass(frozen=True)
class _Surface:
    """One variable over the wind's history. No estimate falls below the lowest record."""

    kriging: Kriging
    lowest: float
    interval: Interval

    @classmethod
    def fit(cls, points: Floats, values: Floats) -> tuple[Self, Floats, Floats]:
        """The surface, with the out-of-fold estimate and doubt of each record."""
        variogram = most_likely(points, values)
        variogram = replace(variogram, nugget=variogram.nugget * _RECORDS_PER_SAMPLE)
        folds = folds_in_time(len(values))
        kriging, estimate, variance = Kriging.cross_validate(points, values, variogram, folds)
        estimate, doubt = estimate.clip(min=values.min()), _doubt(kriging, variance)
        interval = Interval.calibrate(estimate, doubt, values)
        return cls(kriging, float(values.min()), interval), estimate, doubt

    def predict(self, points: Floats) -> tuple[Floats, Floats]:
        estimate, variance = self.kriging.predict(points)
        return estimate.clip(min=self.lowest), _doubt(self.kriging, variance)


@dataclass(frozen=True)
class _Variant:
    """The model over one set of axes. `usual_doubt` is exceeded by few training records."""

    axes: list[str]
    hs: _Surface
    usual_doubt: float
    tz: _Surface | None = None
    power: Interval | None = None

    @classmethod
    def fit(cls, training: pd.DataFrame, axes: list[str], period_ratio: float) -> Self:
        points, hs, tz = (training[names].to_numpy() for names in (axes, "hs", "tz"))
        height, hs_estimate, doubt = _Surface.fit(points, hs)
        variant = cls(axes, height, float(np.quantile(doubt, 0.998)))
        if (timed := np.isfinite(tz)).sum() < LEAST_RECORDS:
            return variant
        period, tz_estimate, _ = _Surface.fit(points[timed], tz[timed])
        estimate = bulk_power(hs_estimate[timed], period_ratio * tz_estimate) ** _POWER_ROOT
        observed = bulk_power(hs[timed], period_ratio * tz[timed]) ** _POWER_ROOT
        power = Interval.calibrate(estimate, doubt[timed], observed)
        return replace(variant, tz=period, power=power)

    def predict(self, history: pd.DataFrame, period_ratio: float) -> pd.DataFrame:
        points = history[self.axes].to_numpy()
        hs, doubt = self.hs.predict(points)
        columns = _named("hs", hs, *self.hs.interval.around(hs, doubt))
        if self.tz and self.power:
            tz, tz_doubt = self.tz.predict(points)
            columns |= _named("tz", tz, *self.tz.interval.around(tz, tz_doubt))
            power = bulk_power(hs, period_ratio * tz)
            roots = self.power.around(power**_POWER_ROOT, doubt)
            columns |= _named("power", power, *(root ** (1 / _POWER_ROOT) for root in roots))
        return pd.DataFrame(columns | {"novelty": doubt / self.usual_doubt}, index=history.index)


@dataclass(frozen=True)
class WindMemory:
    """`with_temperature` serves the times that have air and water temperature, if it exists."""

    wind_only: _Variant
    with_temperature: _Variant | None
    period_ratio: float

    @classmethod
    def fit(cls, training: pd.DataFrame, period_ratio: float) -> Self:
        """`training` has the columns of `history`, with `hs` and `tz`, in time order."""
        axes = [*WIND_AXES, *(SEASON if _shows_seasons(training.index) else ())]
        wind_only = _Variant.fit(training, axes, period_ratio)
        measured = training[training[AIR_SEA].notna()]
        if not _represents(measured, training):
            return cls(wind_only, None, period_ratio)
        return cls(wind_only, _Variant.fit(measured, [*axes, AIR_SEA], period_ratio), period_ratio)

    def predict(self, history: pd.DataFrame) -> pd.DataFrame:
        """`hs`, and `tz` and `power` if periods were measured, each with `_low` and `_high`.

        `novelty` is above 1 where the wind's history is unlike any in training.
        """
        measured = history[AIR_SEA].notna() & (self.with_temperature is not None)
        parts = [self.wind_only.predict(history[~measured], self.period_ratio)]
        if self.with_temperature:
            parts.append(self.with_temperature.predict(history[measured], self.period_ratio))
        order = np.concatenate([np.flatnonzero(~measured), np.flatnonzero(measured)])
        return pd.concat(parts).iloc[np.argsort(order)]


def _shows_seasons(times: pd.Index) -> bool:
    """Until the year has come round, the date would only label the weather of that day."""
    return (times[-1] - times[0]).days > 300 and times.month.nunique() >= 6


def _represents(part: pd.DataFrame, whole: pd.DataFrame) -> bool:
    """Whether the records with temperatures are enough to stand for all of them."""
    counts, totals = (frame[["hs", "tz"]].count() for frame in (part, whole))
    enough = (counts >= LEAST_RECORDS) & (counts >= _LEAST_TEMPERATURE_SHARE * totals)
    same_seasons = part.index.month.nunique() == whole.index.month.nunique()
    return same_seasons and bool(enough[totals >= LEAST_RECORDS].all())


def _doubt(kriging: Kriging, variance: Floats) -> Floats:
    """The kriging deviation as a multiple of one record's scatter."""
    nugget = kriging.basis.variogram.nugget
    return np.sqrt(1 + (variance / nugget - 1).clip(min=0) * _RECORDS_PER_SAMPLE)


def _named(name: str, estimate: Floats, low: Floats, high: Floats) -> dict[str, Floats]:
    return {name: estimate, f"{name}_low": low, f"{name}_high": high}
