"""The numbers of the method that a station may override."""

from dataclasses import dataclass

from forecasting.shoreline import MAX_FETCH_KM
from qc.errors import InputError
from qc.settings import options
from qc.settings.option import option


@dataclass(frozen=True, kw_only=True)
class Options:
    speed_tolerance: float = option(
        2.5,
        "Speed tolerance",
        "A spell ends when the wind strays this far from its mean speed.",
        unit="m/s",
        minimum=0.1,
        maximum=20,
    )
    direction_tolerance: float = option(
        15.0,
        "Direction tolerance",
        "A spell ends when the wind turns this far from its mean direction.",
        unit="°",
        minimum=1,
        maximum=90,
    )
    min_hs: float = option(
        0.3, "Lowest Hs", "Calmer seas are left out.", unit="m", minimum=0.01, maximum=5
    )
    max_fetch: float = option(
        MAX_FETCH_KM, "Longest fetch", "The cap in open water.", unit="km", minimum=1, maximum=3000
    )
    wind_exponent: float = option(
        1 / 7,
        "Wind profile exponent",
        "Of the power law that brings the wind to 10 m.",
        minimum=0,
        maximum=0.5,
    )
    adaptive_steps: int = option(
        1,
        "Adaptive steps",
        "How many times the adaptive diagram kriges its errors.",
        kind=int,
        minimum=1,
        maximum=10,
    )

    def __post_init__(self) -> None:
        for name, each in options(Options).items():
            if not each.minimum <= (value := getattr(self, name)) <= each.maximum:
                limits = f"{each.minimum:g} to {each.maximum:g} {each.unit}".strip()
                raise InputError(f"{each.label} must be from {limits}, not {value:g}.")
