"""What a benchmark module uses. Each has a `run()` that yields `Figure`s."""

import time
from dataclasses import dataclass

from tests.conftest import SAMPLES

__all__ = ["SAMPLES", "Figure", "timed"]


@dataclass(frozen=True)
class Figure:
    what: str
    ours: str
    peer: str
    target: str
    met: bool


def timed(function, repeats=3):
    """The least wall time of `repeats` calls, in seconds, and the last call's result."""
    best = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        result = function()
        best = min(best, time.perf_counter() - start)
    return best, result
