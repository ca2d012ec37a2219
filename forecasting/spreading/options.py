"""The numbers of the method that an engineer may override."""

from dataclasses import dataclass

from qc.errors import InputError
from qc.settings import options
from qc.settings.option import option


@dataclass(frozen=True, kw_only=True)
class Options:
    storm_hs: float = option(
        1.0, "Storm threshold", "The lowest Hm0 used.", unit="m", minimum=0.05, maximum=15
    )
    held_out: float = option(
        30.0,
        "Held out",
        "The latest part of the storm records, kept for scoring.",
        unit="%",
        minimum=5,
        maximum=70,
    )
    min_ratio: float = option(
        0.5, "Lowest f/fp", "Bands below it are left out.", minimum=0.2, maximum=0.9
    )
    max_ratio: float = option(
        3.0, "Highest f/fp", "Bands above it are left out.", minimum=1.1, maximum=6
    )

    def __post_init__(self) -> None:
        for name, each in options(Options).items():
            value, least, most = getattr(self, name), each.minimum or 0, each.maximum or 0
            if not (isinstance(value, int | float) and least <= value <= most):
                limits = f"{least:g} to {most:g} {each.unit}".strip()
                raise InputError(f"{each.label} must be a number from {limits}, not {value}.")
