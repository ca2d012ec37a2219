"""From bulk records to flags, and the checks of a station's merged series."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from qc.checks import bulk_flat, bulk_rate
from qc.checks.bulk import breaking, depth_limit, rogue_wave, value_range
from qc.checks.bulk_series import HEIGHTS, Series
from qc.checks.flags import FAIL, MISSING, NOT_EVALUATED, worst
from qc.checks.limits import thresholds
from qc.checks.outcome import Outcome, apply
from qc.checks.provider import provider_verdicts
from qc.data import TIME_DTYPE, Floats, Result, Table
from qc.settings import Settings
from qc.variables import VARIABLES, WAVE_VARIABLES
from qc.waves.power import bulk_power, energy_period_ratio

_PERIODS = tuple(name for name in WAVE_VARIABLES if VARIABLES[name].unit == "s")
_ANGLES = tuple(name for name in WAVE_VARIABLES if VARIABLES[name].unit == "°")
_SPEED_OF = {"wind_dir": "wind_speed", "current_dir": "current_speed"}
# Providers write zero for the period of a sea below about this height (m).
_NO_PERIOD_BELOW = 0.3


def analyse(table: Table) -> Result:
    """Gives a table its flag columns, with the provider's verdicts."""
    records = without_placeholders(table.frame)
    return apply(Result(records), provider_verdicts(records))


def without_placeholders(frame: pd.DataFrame) -> pd.DataFrame:
    """A calm has no period or direction: the zeros that providers write for them are missing."""
    if "hs" not in frame or not (calm := frame["hs"] < _NO_PERIOD_BELOW).any():
        return frame
    blanks = {name: calm & (frame[name] == 0) for name in _PERIODS if name in frame}
    blanks |= {name: (frame["hs"] == 0) & (frame[name] == 0) for name in _ANGLES if name in frame}
    return frame.assign(**{name: frame[name].mask(blank) for name, blank in blanks.items()})


def context(settings: Settings) -> pd.Timedelta:
    """With this much data on either side, a calendar year gets the flags of the whole series."""
    # A stuck period can fail Hs, and a failed Hs changes the rates of the other wave parameters.
    hours = 2 * bulk_flat.reach_hours(thresholds(settings)) + 2 * bulk_rate.REACH_HOURS
    return pd.Timedelta(days=int(np.ceil(hours / 24)))


def check_series(result: Result, settings: Settings) -> Result:
    """Runs B1 to B6 over a merged series, and adds power to the records that lack it."""
    checked = apply(result, _Checks(result.records, thresholds(settings)).run(settings.depth))
    findings = checked.findings.sort_values("time", kind="stable", ignore_index=True)
    return replace(checked, records=_with_power(checked.records), findings=findings)


class _Checks:
    """Runs the checks in an order that keeps a failed value from being the measure of another."""

    def __init__(self, records: pd.DataFrame, limits: Mapping[str, float]) -> None:
        self.limits = limits
        self.time = records.index.to_numpy(TIME_DTYPE)
        self.absent = np.full(len(records), np.nan)
        self.values = {name: records[name].to_numpy(float) for name in VARIABLES if name in records}
        self.failed = {name: _flags(records, name) == FAIL for name in self.values}
        self.calm = self.values.get("hs", self.absent) < limits["B3.calm_height"]

    def run(self, depth: float | None) -> Iterator[Outcome]:
        for stage in (self._ranges(), self._breaking(), self._flat_lines(), self._rates()):
            for outcome in stage:
                self._remember(outcome)
                yield outcome
        yield from self._highest_wave(depth)

    def _remember(self, outcome: Outcome) -> None:
        if (failed := outcome.flags == FAIL).any():
            names = WAVE_VARIABLES if "hs" in outcome.affects else outcome.affects
            for name in self.failed.keys() & names:
                self.failed[name] = self.failed[name] | failed

    def _limit(self, key: str) -> float:
        return self.limits.get(key, np.nan)

    def _good(self, name: str) -> Floats:
        if name not in self.values:
            return self.absent
        return np.where(self.failed[name], np.nan, self.values[name])

    def _meaningful(self, name: str) -> Series:
        """Without the periods and directions of a calm, which are noise or a vane at rest."""
        values = self.values[name]
        if name in _PERIODS or name in _ANGLES:
            values = np.where(self.calm, np.nan, values)
        elif name in _SPEED_OF:
            values = np.where(self.values.get(_SPEED_OF[name], self.absent) == 0, np.nan, values)
        return Series(name, self.time, values)

    def _having(self, *kinds: str) -> list[str]:
        return [n for n in self.values if any(f"{n}.{kind}" in self.limits for kind in kinds)]

    def _ranges(self) -> Iterator[Outcome]:
        for name in self._having("min", "max"):
            series = Series(name, self.time, self.values[name])
            yield value_range(series, self._limit(f"{name}.min"), self._limit(f"{name}.max"))

    def _breaking(self) -> Iterator[Outcome]:
        """A Tz that is out of range is its own fault, and no evidence against Hs."""
        hs, tz = (self.values.get(name, self.absent) for name in ("hs", "tz"))
        wild = (tz < self._limit("tz.min")) | (tz > self._limit("tz.max"))
        yield breaking(hs, np.where(wild, np.nan, tz), self._limit("B4.max_steepness"))

    def _flat_lines(self) -> Iterator[Outcome]:
        """Heights come last: beside a stuck period, a steady height is stuck too."""
        frozen = np.zeros(len(self.time), dtype=bool)
        for name in sorted(self._having("flat"), key=lambda name: name in HEIGHTS):
            series = self._meaningful(name)
            outcome = bulk_flat.flat_line(series, self.limits, frozen if name in HEIGHTS else None)
            if name in _PERIODS:
                frozen |= outcome.flags == FAIL
            yield outcome

    def _rates(self) -> Iterator[Outcome]:
        for name in sorted(self._having("rate"), key=lambda name: name != "hs"):
            share = self.limits.get("B2.height_share", 0) / 100 if name in HEIGHTS else 0
            allowance = bulk_rate.Allowance(self.limits[f"{name}.rate"], share)
            yield bulk_rate.rate_of_change(self._meaningful(name), ~self.failed[name], allowance)

    def _highest_wave(self, depth: float | None) -> Iterator[Outcome]:
        hmax, measured = self.values.get("hmax", self.absent), self._good("water_depth")
        depths = np.where(measured > 0, measured, depth or np.nan)
        yield depth_limit(hmax, depths, self._limit("B5.max_ratio"))
        hs = np.where(self.calm, np.nan, self._good("hs"))
        tilt = self.values.get("tilt_at_hmax", self.absent)
        yield rogue_wave(hmax, hs, tilt, self._limit("B6.max_ratio"))


def _values(records: pd.DataFrame, name: str) -> Floats:
    return records[name].to_numpy(float) if name in records else np.full(len(records), np.nan)


def _flags(records: pd.DataFrame, name: str) -> np.ndarray:
    if f"{name}_flag" in records:
        return records[f"{name}_flag"].to_numpy()
    return np.full(len(records), NOT_EVALUATED, dtype=np.uint8)


def _with_power(records: pd.DataFrame) -> pd.DataFrame:
    """Power is no better than the height and the period behind it, whoever computed it."""
    if "hs" not in records:
        return records
    hs, te, stated = (_values(records, name) for name in ("hs", "te", "power"))
    from_tz = np.isnan(te)
    period = np.where(from_tz, _values(records, "tz") * _yearly_ratios(records), te)
    derived = np.where(hs == 0, 0.0, bulk_power(hs, period))
    power = np.where(np.isnan(stated), derived, stated)
    period_flags = np.where(from_tz, _flags(records, "tz"), _flags(records, "te"))
    flags = worst(_flags(records, "power"), _flags(records, "hs"), period_flags)
    flags[np.isnan(power)] = MISSING
    return records.assign(power=power, power_flag=flags)


def _yearly_ratios(records: pd.DataFrame) -> Floats | float:
    """Te / Tz from each calendar year's own spectra, so that a new year changes no old one."""
    if "te" not in records or "tz" not in records:
        return energy_period_ratio(records)
    years = records.index.to_numpy().astype("datetime64[Y]")
    periods, ratios = records[["te", "tz", "te_flag", "tz_flag"]], np.empty(len(records))
    _, starts, counts = np.unique(years, return_index=True, return_counts=True)
    for start, stop in zip(starts, starts + counts, strict=True):
        ratios[start:stop] = energy_period_ratio(periods.iloc[start:stop])
    return ratios
