"""Wave, wind and power roses."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.climate import classes
from forecasting.climate.calms import CALM, with_direction, with_period
from forecasting.climate.observations import NotMeasured, Observations
from forecasting.climate.seasons import season_warnings
from forecasting.climate.statistic import Statistic
from qc.data import Floats
from qc.variables import VARIABLES

_PETAL_CLASSES = 7


@dataclass(frozen=True)
class Rose(Statistic):
    """A row per sector and a column per class, in percent. With `calm` they add up to 100."""

    calm: float = 0.0


def wave_direction(observations: Observations) -> str:
    """The peak direction, unless the mean direction is on many more records."""
    peak, mean = (np.isfinite(observations.values(n)).sum() for n in ("dir_peak", "dir_mean"))
    if not peak and not mean:
        raise NotMeasured("Wave direction: no usable values in this period.")
    return "dir_mean" if mean > 1.25 * peak else "dir_peak"


def wave_rose(observations: Observations) -> Rose:
    return _time_rose(observations, "Wave rose", "hs", wave_direction(observations))


def wind_rose(observations: Observations) -> Rose:
    return _time_rose(observations, "Wind rose", "wind_speed", "wind_dir")


def power_rose(observations: Observations) -> Rose:
    """Where the wave energy comes from, and in which seas."""
    direction = wave_direction(observations)
    spans = with_period(observations, "hs", direction, "power")
    energy = observations.values("power")[spans.rows] * spans.hours
    waves = (energy > 0) & np.isfinite(observations.values(direction)[spans.rows])
    if not waves.any():
        raise NotMeasured("The sea was calm throughout this period.")
    share = 100 * energy[waves] / energy[waves].sum()
    table = _petals(observations, "hs", direction, spans.rows[waves], share)
    note = "Percent of the wave energy, by the direction that it comes from."
    warnings = season_warnings(observations, spans)
    return Rose("Power rose", table, observations.coverage(spans), (note,), warnings=warnings)


def _time_rose(observations: Observations, title: str, size: str, direction: str) -> Rose:
    spans = with_direction(observations, size, direction)
    share = 100 * spans.hours / spans.hours.sum()
    calm = classes.below(observations.values(size)[spans.rows], CALM[size])
    table = _petals(observations, size, direction, spans.rows[~calm], share[~calm])
    calm_share = float(share[calm].sum())
    note = (
        "Percent of measured time, by the direction that it comes from. "
        f"Calm, below {CALM[size]:g} {VARIABLES[size].unit}: {calm_share:.1f} %."
    )
    warnings = season_warnings(observations, spans)
    return Rose(title, table, observations.coverage(spans), (note,), calm_share, warnings=warnings)


def _petals(
    observations: Observations, size: str, direction: str, rows: np.ndarray, share: Floats
) -> pd.DataFrame:
    """The last class is open, so that one storm does not squeeze all else into the first."""
    values, variable = observations.values(size)[rows], VARIABLES[size]
    top = float(classes.quantiles(values, share, 0.95)) if len(rows) else CALM[size]
    step = classes.round_step(top, _PETAL_CLASSES)
    kind = np.minimum(classes.classify(values, step), _PETAL_CLASSES - 1)
    count = int(kind.max(initial=0)) + 1
    labels = classes.class_labels(count, step)
    if count == _PETAL_CLASSES:
        labels[-1] = f"≥ {(count - 1) * step:g}"
    sector = classes.sector(observations.values(direction)[rows])
    return pd.DataFrame(
        classes.crosstab(sector, kind, share, (classes.SECTORS, count)),
        pd.Index(classes.SECTOR_CENTRES, name=VARIABLES[direction].title),
        pd.Index(labels, name=variable.title),
    )
