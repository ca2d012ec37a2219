"""A table of results with what a reader needs to trust it."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Statistic:
    """`table` is labelled for people, with units. `coverage` is the percentage of the period
    that stands behind it, and `notes` say how to read it."""

    title: str
    table: pd.DataFrame
    coverage: float
    notes: tuple[str, ...] = ()
