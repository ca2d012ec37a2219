"""One declaration per setting, from which the command line and the site's forms are built."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Option:
    """`kind` is float, int, str, bool, or dict for repeated KEY=VALUE entries.

    `flag` replaces the command-line option made from the field's name.
    """

    label: str
    help: str
    kind: type = float
    unit: str = ""
    choices: Mapping[str, str] | None = None
    minimum: float | None = None
    maximum: float | None = None
    flag: str = ""
    metavar: str = ""


def option(default: Any, label: str, help: str, **details: Any) -> Any:
    """A dataclass field that carries its `Option`."""
    metadata = {"option": Option(label, help, **details)}
    if isinstance(default, dict):
        return field(default_factory=default.copy, metadata=metadata)
    return field(default=default, metadata=metadata)
