"""Quality checks: pure functions from arrays and thresholds to flags."""
