"""What a calibration gives. It is plain data, the same before and after a trip through JSON."""

from typing import TypedDict

ALL = "all"
BASELINE = "pierson"
OBJECTIVES = {"shape": "Fitted to shape", "spread": "Fitted to spread"}


class Estimate(TypedDict):
    """A coefficient with its 95 % interval, whose ends are None where the data do not fix it."""

    value: float
    low: float | None
    high: float | None


class Scores(TypedDict):
    """Errors of D (1/rad), of its volume (the share misplaced) and of spread (°, model − field)."""

    rmse: float
    volume_error: float
    spread_rmse: float
    spread_bias: float


class Sample(TypedDict):
    """Storm records. The times are ISO 8601 in UTC, and None without records."""

    records: int
    storms: int
    first: str | None
    last: str | None


class Profile(TypedDict):
    """The measured mean by f/fp: D on `shapes.ANGLES_DEG`, the spread, and its scatter (1 σ)."""

    ratio: list[float]
    density: list[list[float]]
    spread: list[float]
    scatter: list[float]


class Sector(TypedDict):
    """`fits` is by model, objective and coefficient.

    `scores` is by model and set of coefficients: a preset, an objective, or `overall(objective)`.
    It is empty if no held-out record came from the sector.
    """

    fitted: Sample
    held_out: Sample
    fits: dict[str, dict[str, dict[str, Estimate]]]
    scores: dict[str, dict[str, Scores]]
    profile: Profile


class Calibration(TypedDict):
    """`sectors` has `ALL`, then each compass sector with enough storms. `notes` are for people."""

    options: dict[str, float]
    sectors: dict[str, Sector]
    notes: list[str]


def overall(objective: str) -> str:
    """The name under which the all-directions fit is scored within a sector."""
    return f"{ALL}-{objective}"


def values(estimates: dict[str, Estimate]) -> dict[str, float]:
    return {name: estimate["value"] for name, estimate in estimates.items()}


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
