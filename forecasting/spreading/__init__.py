"""Spreading functions calibrated on a station's storms. Start at `calibration.calibrate`."""
