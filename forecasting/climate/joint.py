"""How often two variables occur together."""

import numpy as np
import pandas as pd

from forecasting.climate import classes
from forecasting.climate.calms import CALM, with_direction, with_period
from forecasting.climate.observations import Observations
from forecasting.climate.roses import wave_direction
from forecasting.climate.seasons import season_warnings
from forecasting.climate.statistic import Statistic
from qc.data import Floats
from qc.variables import VARIABLES

_MOST_CLASSES = 22
_HOW_TO_READ = "Percent of measured time. A class includes its lower edge."


def height_period(observations: Observations) -> Statistic:
    """Hs against Tp, or against Tz at a station that gives Tp on less than half as many records."""
    tp, tz = (np.isfinite(observations.values(name)).sum() for name in ("tp", "tz"))
    period = "tz" if tz > 2 * tp else "tp"
    spans = with_period(observations, "hs", period)
    hs, periods = (observations.values(name)[spans.rows] for name in ("hs", period))
    share = 100 * spans.hours / spans.hours.sum()
    table = scatter_table(hs, periods, share, VARIABLES[period].title)
    title = f"Hs and {VARIABLES[period].label}"
    warnings = season_warnings(observations, spans)
    return Statistic(title, table, observations.coverage(spans), (_HOW_TO_READ,), warnings=warnings)


def height_direction(observations: Observations) -> Statistic:
    direction = wave_direction(observations)
    spans = with_direction(observations, "hs", direction)
    hs, bearing = (observations.values(name)[spans.rows] for name in ("hs", direction))
    row, heights = _axis(hs, VARIABLES["hs"].title)
    calm = classes.below(hs, CALM["hs"])
    column = np.where(calm, classes.SECTORS, classes.sector(np.nan_to_num(bearing)))
    labels = [*map(str, classes.SECTOR_CENTRES), "Calm"]
    share = 100 * spans.hours / spans.hours.sum()
    cells = classes.crosstab(row, column, share, (len(heights), len(labels)))
    table = pd.DataFrame(cells, heights, pd.Index(labels, name=VARIABLES[direction].title))
    if not calm.any():
        table = table.drop(columns="Calm")
    warnings = season_warnings(observations, spans)
    return Statistic(
        "Hs and direction", table, observations.coverage(spans), (_HOW_TO_READ,), warnings=warnings
    )


def scatter_table(hs: Floats, period: Floats, weights: Floats, period_title: str) -> pd.DataFrame:
    """Sums of `weights` in classes of height (rows) and of period (columns), then calms."""
    row, heights = _axis(hs, VARIABLES["hs"].title)
    timed = np.isfinite(period)
    column, periods = _axis(period[timed], period_title)
    cells = classes.crosstab(row[timed], column, weights[timed], (len(heights), len(periods)))
    table = pd.DataFrame(cells, heights, periods).iloc[:, column.min() :]
    if not timed.all():
        table["Calm"] = np.bincount(row[~timed], weights[~timed], len(heights))
    return table


def _axis(values: Floats, title: str) -> tuple[np.ndarray, pd.Index]:
    step = classes.round_step(values.max(), _MOST_CLASSES)
    kind = classes.classify(values, step)
    return kind, pd.Index(classes.class_labels(kind.max() + 1, step), name=title)
