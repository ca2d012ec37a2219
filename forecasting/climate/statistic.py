"""A table of results with what a reader needs to trust it."""

from dataclasses import dataclass, field

import pandas as pd


@dataclass(frozen=True)
class Statistic:
    """`table` is labelled for people, with units. `coverage` is the percentage of the period
    that stands behind it, `notes` say how to read it, and `warnings` why it may mislead."""

    title: str
    table: pd.DataFrame
    coverage: float
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = field(default=(), kw_only=True)
