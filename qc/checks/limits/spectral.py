"""Thresholds of the spectral checks."""

from qc.checks.limits.limit import Limit

SPECTRAL_LIMITS: tuple[Limit, ...] = ()
