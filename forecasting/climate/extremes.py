"""Return values of Hs from storm peaks, with the reasons not to trust them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.climate import classes
from forecasting.climate.seasons import season_warning
from forecasting.climate.statistic import Statistic
from forecasting.climate.storms import Storms
from forecasting.climate.tail import CONFIDENCE, Tail, fit_tail
from qc.data import Floats
from qc.errors import InputError

RETURN_PERIODS = (1, 2, 5, 10, 25, 50, 100)
PERIOD, LEVEL, LOWER, UPPER = "Return period (years)", "Hs (m)", "Lower 95 % (m)", "Upper 95 % (m)"
CAUTION = "Caution"

LEAST_YEARS, LEAST_STORMS = 1.0, 10
# Return periods, as multiples of the measured time.
_FAR, _TOO_FAR = 3, 20
_SHORT_YEARS, _FEW_STORMS = 5, 30
_HEAVY_SHAPE, _IRREGULAR_SHAPE = 0.15, -0.5
_MOST_STORMS_A_YEAR = 40
_DEPTH_LIMIT = 0.6


class NoEstimate(InputError):
    """The records cannot bear a return value."""


@dataclass(frozen=True, kw_only=True)
class DesignWaves(Statistic):
    """The return values, and the fit behind them."""

    tail: Tail


def fit(storms: Storms) -> Tail:
    if storms.years < LEAST_YEARS:
        raise NoEstimate(
            f"The record is too short for return values: it holds {storms.years * 365.2425:.0f} "
            "days of measured time, and at least a full year is needed."
        )
    if len(storms) < LEAST_STORMS:
        raise NoEstimate(
            f"Too few storms for return values: {len(storms)} above {storms.threshold:g} m, and at "
            f"least {LEAST_STORMS} are needed. Choose a lower threshold or a longer period."
        )
    if (tail := fit_tail(storms.heights, storms.threshold, storms.years)) is None:
        raise NoEstimate(
            f"The {len(storms)} peaks above {storms.threshold:g} m fit no generalised Pareto tail. "
            "Choose another threshold or a longer period."
        )
    return tail


def return_values(storms: Storms, depth: float | None = None) -> DesignWaves:
    """Return values with profile-likelihood intervals. `depth` (m) only adds a warning."""
    tail, years = fit(storms), np.array(RETURN_PERIODS)
    too_far, too_near = years > _TOO_FAR * storms.years, years * tail.rate < 1
    values = np.column_stack([tail.level(years), *tail.interval(years)])
    values[too_far | too_near] = np.nan
    table = pd.DataFrame(values, pd.Index(years, name=PERIOD), [LEVEL, LOWER, UPPER])
    table[CAUTION] = np.select(
        [too_far, too_near, years > _FAR * storms.years],
        [
            f"Not given: over {_TOO_FAR} times the record",
            "Not given: below the threshold",
            f"Extrapolated: over {_FAR} times the record",
        ],
        "",
    )
    note = (
        f"{len(storms)} storms above {storms.threshold:g} m, more than "
        f"{storms.separation_hours:g} h apart, in {storms.years:.1f} years of measured time: "
        f"{tail.rate:.1f} a year. Generalised Pareto shape {tail.shape:.2f} and scale "
        f"{tail.scale:.2f} m. The {CONFIDENCE * 100:.0f} % intervals allow for chance alone, not "
        "for measurement error, storms that were missed, or a changing climate."
    )
    warnings = (*_record_warnings(storms), *_fit_warnings(tail, table[LEVEL].max(), depth))
    coverage = storms.observations.coverage(storms.spans)
    return DesignWaves(
        "Return values of Hs", table, coverage, (note,), warnings=warnings, tail=tail
    )


def return_curve(storms: Storms, tail: Tail) -> pd.DataFrame:
    """The fitted heights and their interval, as far out as the table goes."""
    longest = min(_TOO_FAR * storms.years, max(RETURN_PERIODS[-1], 2 * storms.years))
    years = np.geomspace(1.05 / tail.rate, longest, 40)
    lower, upper = tail.interval(years)
    columns = {LEVEL: tail.level(years), LOWER: np.maximum(lower, tail.threshold), UPPER: upper}
    return pd.DataFrame(columns, pd.Index(years, name=PERIOD))


def ranked_peaks(storms: Storms, tail: Tail) -> pd.DataFrame:
    """Each peak at its Weibull plotting position, beside the fitted height for that position."""
    years = (len(storms) + 1) / np.arange(1, len(storms) + 1) / tail.rate
    columns = {"measured": np.sort(storms.heights)[::-1], "fitted": tail.level(years)}
    return pd.DataFrame(columns, pd.Index(years, name=PERIOD))


def threshold_scan(storms: Storms, years: float) -> pd.DataFrame:
    """The mean excess, the shape and one return value at other thresholds, with 95 % intervals.

    Above a sound threshold the first is a straight line and the other two are level.
    """
    rows = {}
    for threshold in _scan_levels(storms):
        if len(found := storms.above(threshold)) >= LEAST_STORMS:
            rows[threshold] = _scan_row(found, years)
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("Threshold (m)")


def scan_period(storms: Storms) -> int:
    """The return period to watch as the threshold moves: 50 years, if the record bears it."""
    return max(years for years in RETURN_PERIODS if years <= min(50, _TOO_FAR * storms.years))


def _scan_levels(storms: Storms) -> list[float]:
    """Round steps from the chosen threshold, so that all lie alike among rounded heights."""
    lowest = min(float(classes.quantiles(storms.hs, storms.spans.hours, 0.9)), storms.threshold)
    highest = float(np.sort(storms.heights)[-LEAST_STORMS])
    step = classes.round_step(highest - lowest, 24)
    first, last = (int((end - storms.threshold) / step) for end in (lowest, highest))
    return [round(storms.threshold + k * step, 6) for k in range(first, last + 1)]


def _scan_row(storms: Storms, years: float) -> dict[str, float]:
    excess: Floats = storms.heights - storms.threshold
    mean, error = excess.mean(), 1.96 * excess.std(ddof=1) / np.sqrt(len(excess))
    estimates = {"excess": (mean, mean - error, mean + error)}
    if tail := fit_tail(storms.heights, storms.threshold, storms.years):
        estimates["shape"] = (tail.shape, *tail.shape_interval)
        estimates["level"] = (tail.level(years), *tail.interval(years))
    return {"storms": len(storms)} | {
        name + part: float(value)
        for name, values in estimates.items()
        for part, value in zip(("", "_lower", "_upper"), values, strict=True)
    }


def _record_warnings(storms: Storms) -> list[str]:
    top = np.argsort(storms.heights)[-5:]
    interval = np.median(storms.spans.hours[storms.peak])
    warnings = {
        f"The record is short: {storms.years:.1f} years of measured time may hold none of the "
        "site's worst kind of storm. Do not design on it alone.": storms.years < _SHORT_YEARS,
        f"The fit rests on only {len(storms)} storms.": len(storms) < _FEW_STORMS,
        season_warning(storms.observations, storms.spans): True,
        "One or more of the five highest peaks is flagged suspect. "
        "Review it, for the result leans on it.": storms.suspect[top].any(),
        "A gap cuts one or more of the five highest storms, "
        "so the true peak may have been higher.": storms.beside_gap[top].any(),
        f"Records {interval:.0f} h apart miss the tops of storms.": interval > 3.5,
    }
    return [text for text, applies in warnings.items() if text and applies]


def _fit_warnings(tail: Tail, highest: float, depth: float | None) -> list[str]:
    warnings = {
        f"{tail.rate:.0f} storms a year is ordinary weather, not the tail. "
        "Raise the threshold.": tail.rate > _MOST_STORMS_A_YEAR,
        "The fitted tail is unusually heavy for waves. Look for a false peak, "
        "or for two kinds of storm, such as cyclones among gales.": tail.shape > _HEAVY_SHAPE,
        "The fitted tail ends just above the highest peak. Its intervals are unreliable, "
        "and the values may be too low.": tail.shape < _IRREGULAR_SHAPE,
        f"Some values exceed {_DEPTH_LIMIT:g} times the water depth. Such seas would break, "
        "which the fit does not know.": depth is not None and highest > _DEPTH_LIMIT * depth,
    }
    return [text for text, applies in warnings.items() if applies]
