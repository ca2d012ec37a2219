"""The whole calibration: three models, two objectives, each sector, intervals and scores.

No peer calibrates spreading functions. The tests compare the fit with a plain one by SciPy.
"""

import json
import subprocess
import sys
import tracemalloc
from dataclasses import replace

import numpy as np

from forecasting.spreading.calibration import calibrate
from qc.pipeline import process
from tests.benchmarks.harness import SAMPLES, Figure, timed

FILES = sorted((SAMPLES / "ndbc-spectra").glob("41010?2019.txt.gz"))


def run():
    result, _ = process(FILES)
    seconds, _ = timed(lambda: calibrate(result.spectra, result.records))
    what = "Full spreading calibration of the 41010 year"
    yield Figure(what, f"{seconds:.1f} s", "none", "under 20 s", seconds < 20)

    whole, models = timed(_command)
    met = whole < 20 and all(each["calibrated"]["rmse"] <= 0.23 for each in models.values())
    what = "The same by `waveportal spreading`, from start to exit"
    yield Figure(what, f"{whole:.1f} s", "none", "under 20 s", met)

    def decade():
        return calibrate(_ten_years(result.spectra[0]), result.records)

    longer, _ = timed(decade, repeats=1)
    what = "Spreading calibration of ten years of half-hourly spectra"
    yield Figure(what, f"{longer:.1f} s", "none", "under 10× one year", longer < 10 * seconds)
    megabytes = _peak_megabytes(decade)
    yield Figure("Memory for that", f"{megabytes:.0f} MB", "none", "under 300 MB", megabytes < 300)


def _command():
    command = [sys.executable, "-m", "waveportal", "spreading", "--json", *FILES]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["models"]


def _ten_years(spectra):
    """The real year over and over, each record twice, and a year at a time as the site reads it."""
    rows = np.arange(17_520)
    for year in range(10):
        time = spectra.time[0] + (rows + year * len(rows)) * np.timedelta64(30, "m")
        yield replace(spectra.take(rows * len(spectra) // len(rows)), time=time)


def _peak_megabytes(function):
    tracemalloc.start()
    try:
        function()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()
