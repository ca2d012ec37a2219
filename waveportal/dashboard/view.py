"""What a view of a station offers the dashboard."""

import importlib
import pkgutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import pandas as pd

from waveportal.archive.reader import Archive
from waveportal.dashboard import views
from waveportal.dashboard.context import Context

Panel = Callable[[Context], Any]


@dataclass(frozen=True)
class View:
    """The address holds all of a view's state, and each panel is redrawn when it changes.

    `applies` looks at the archive's summary alone. A panel gives Dash components or None, and has
    a request of its own. It raises `InputError` to show a sentence instead. `tables` can be
    downloaded as CSV. A view that shows a model fitted to all the data is not `dated`.
    """

    label: str
    order: int
    applies: Callable[[Archive], bool]
    panels: Sequence[Panel]
    tables: Mapping[str, Callable[[Context], pd.DataFrame]] = field(default_factory=dict)
    dated: bool = True


@cache
def all_views() -> dict[str, View]:
    """By their name in the address, which is their module's."""
    found = {
        module.name.replace("_", "-"): importlib.import_module(f"{views.__name__}.{module.name}")
        for module in pkgutil.iter_modules(views.__path__)
    }
    return dict(sorted(((n, m.VIEW) for n, m in found.items()), key=lambda each: each[1].order))


def views_of(archive: Archive) -> dict[str, View]:
    if not archive.summary:
        return {}
    return {name: view for name, view in all_views().items() if view.applies(archive)}
