"""A station's spreading functions. They are imported late, since SciPy is slow to load."""

from typing import Any

from waveportal.archive.reader import Archive
from waveportal.fits.kind import FitKind, Progress


def _applies(archive: Archive) -> bool:
    return bool(archive.summary.get("directional"))


def _fit(archive: Archive, chosen: dict[str, Any], progress: Progress) -> dict[str, Any]:
    """`chosen` may hold any field of `Options`. The result is a `Calibration`."""
    from forecasting.spreading.calibration import calibrate
    from forecasting.spreading.options import Options
    from forecasting.spreading.selection import JUDGED

    records = archive.records(variables=JUDGED)
    return dict(calibrate(archive.spectra(), records, Options(**chosen), progress))


KIND = FitKind("Spreading function", _applies, _fit)
