"""Settings that describe an instrument and the analysis of its bursts."""

from dataclasses import dataclass

from qc.settings.option import option


@dataclass(frozen=True, kw_only=True)
class InstrumentSettings:
    sample_rate: float | None = option(
        None, "Sample rate", "For bursts with no usable time column.", unit="Hz", minimum=0.01
    )
    burst_seconds: float | None = option(
        None, "Burst length", "A continuous record is cut at this length.", unit="s", minimum=10
    )
    pressure_height: float | None = option(
        None, "Pressure sensor height", "Above the bed.", unit="m", minimum=0
    )
    velocity_height: float | None = option(
        None, "Velocity sensor height", "Above the bed.", unit="m", minimum=0
    )
    declination: float = option(
        0.0,
        "Magnetic declination",
        "East is positive. It is added to compass bearings.",
        unit="°",
        minimum=-180,
        maximum=180,
    )
