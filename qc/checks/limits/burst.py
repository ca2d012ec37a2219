"""Thresholds of the burst checks."""

from qc.checks.limits.limit import Limit

BURST_LIMITS: tuple[Limit, ...] = ()
