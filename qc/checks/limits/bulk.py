"""Thresholds of the bulk checks."""

from qc.checks.limits.limit import Limit

BULK_LIMITS: tuple[Limit, ...] = ()
