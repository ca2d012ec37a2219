"""Thresholds as data: a profile, and a station's overrides."""

from qc.checks.limits.bulk import BULK_LIMITS
from qc.checks.limits.burst import BURST_LIMITS
from qc.checks.limits.limit import Limit
from qc.checks.limits.spectral import SPECTRAL_LIMITS
from qc.errors import InputError
from qc.settings import Settings

LIMITS: dict[str, Limit] = {e.key: e for e in (*BULK_LIMITS, *SPECTRAL_LIMITS, *BURST_LIMITS)}


def thresholds(settings: Settings) -> dict[str, float]:
    """The thresholds in force. A test that is turned off has no entry."""
    if unknown := settings.thresholds.keys() - LIMITS.keys():
        raise InputError(f"There is no threshold called {sorted(unknown)[0]}.")
    values = {key: e.profiles.get(settings.profile, e.default) for key, e in LIMITS.items()}
    values |= settings.thresholds
    return {key: float(value) for key, value in values.items() if value is not None}
