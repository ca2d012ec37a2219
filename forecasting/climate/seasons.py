"""Whether the measured time is a fair sample of the year."""

import numpy as np

from forecasting.climate.observations import MONTH_SHARES, MONTHS, Observations, Spans

# A month with less than this part of its fair share has hardly been seen at all.
_UNSEEN = 0.1
_THIN = 0.6
_FEW_DAYS = 28


def season_warning(observations: Observations, spans: Spans) -> str:
    """A sentence on the months that are missing or thin, or nothing if there are none."""
    hours = observations.hours_by_month(spans)
    if (days := hours[12] / 24) < _FEW_DAYS:
        length = f"{days:.0f} days" if days >= 2 else f"{hours[12]:.2g} h"
        return f"Only {length} of measured time: this is the weather of those days, not a climate."
    fairness = hours[:12] / hours[12] / MONTH_SHARES
    if (unseen := fairness < _UNSEEN).any():
        return (
            f"Never or hardly measured: {_names(unseen)}. The results describe the other months "
            "alone, and make the site look too calm if the missing season is the rougher one."
        )
    if (thin := fairness < _THIN).any():
        return (
            f"Measured much less than the other months: {_names(thin)}. "
            "Results for the whole period lean toward the other seasons."
        )
    return ""


def season_warnings(observations: Observations, spans: Spans) -> tuple[str, ...]:
    return (text,) if (text := season_warning(observations, spans)) else ()


def _names(chosen: np.ndarray) -> str:
    return ", ".join(MONTHS[month] for month in np.flatnonzero(chosen))
