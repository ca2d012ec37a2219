"""Simulated records and spectra, written as NDBC writes its historical files."""

import numpy as np
import pandas as pd

from qc.data import Floats, Spectra, Times
from qc.waves.angles import bearing

_TITLE = "# Simulated data, not a measurement"
_TIME_HEADER = "#YY  MM DD hh mm"
# Header, unit, variable, format, and the code for a missing value.
_COLUMNS = (
    ("WDIR", "degT", "wind_dir", "%4.0f", 999),
    ("WSPD", "m/s", "wind_speed", "%4.1f", 99),
    ("GST", "m/s", "wind_gust", "%4.1f", 99),
    ("WVHT", "m", "hs", "%5.2f", 99),
    ("DPD", "sec", "tp", "%5.2f", 99),
    ("APD", "sec", "tz", "%5.2f", 99),
    ("MWD", "degT", "dir_peak", "%4.0f", 999),
    ("PRES", "hPa", "air_pressure", "%6.1f", 9999),
    ("ATMP", "degC", "air_temp", "%5.1f", 999),
    ("WTMP", "degC", "water_temp", "%5.1f", 999),
)


def stdmet(records: pd.DataFrame) -> bytes:
    """A standard meteorological file, from a frame with a time index and record variables."""
    headers, units, names, formats, codes = zip(*_COLUMNS, strict=True)
    values = records.reindex(columns=list(names)).to_numpy(float)
    header = f"{_TIME_HEADER} {' '.join(headers)}\n#yr  mo dy hr mn {' '.join(units)}"
    filled = np.where(np.isnan(values), codes, values)
    return _file(header, records.index.to_numpy(), filled, " ".join(formats))


def spectra_files(spectra: Spectra, station: str = "sim01") -> dict[str, bytes]:
    """The five files by name, or the density file alone. `station` has five letters or digits."""
    if len(station) != 5 or not station.isalnum():
        raise ValueError(f"An NDBC station has five letters or digits, unlike {station!r}.")
    year = spectra.time[0].astype("datetime64[Y]")
    header = _TIME_HEADER + "".join(f" {frequency:7.4f}" for frequency in spectra.frequency)
    files = {}
    for letter, values in _components(spectra).items():
        formats = " ".join(["%7.3f" if letter == "w" else "%7.0f"] * len(spectra.frequency))
        filled = np.nan_to_num(values, nan=999)
        files[f"{station}{letter}{year}.txt"] = _file(header, spectra.time, filled, formats)
    return files


def _components(spectra: Spectra) -> dict[str, Floats]:
    a1, b1, a2, b2 = spectra.a1, spectra.b1, spectra.a2, spectra.b2
    if a1 is None or b1 is None or a2 is None or b2 is None:
        return {"w": spectra.density}
    return {
        "w": spectra.density,
        "d": bearing(a1, b1),
        "i": bearing(a2, b2) / 2,
        "j": 100 * np.hypot(a1, b1),
        "k": 100 * np.hypot(a2, b2),
    }


def _file(header: str, time: Times, values: Floats, formats: str) -> bytes:
    stamps = pd.DatetimeIndex(time).strftime("%Y %m %d %H %M")
    rows = (f"{t} {formats % tuple(row)}" for t, row in zip(stamps, values.tolist(), strict=True))
    return "\n".join([_TITLE, header, *rows, ""]).encode()
