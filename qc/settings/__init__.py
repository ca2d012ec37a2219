"""Everything that decides a result, besides the files themselves."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Self

from qc.errors import InputError
from qc.settings.instrument import InstrumentSettings
from qc.settings.option import Option
from qc.settings.reading import ReadingSettings
from qc.settings.site import SiteSettings


@dataclass(frozen=True, kw_only=True)
class Settings(InstrumentSettings, ReadingSettings, SiteSettings):
    def __post_init__(self) -> None:
        for name, option in options().items():
            if (value := getattr(self, name)) is not None:
                _validate(option, value)
        super().__post_init__()
        if (self.sector_from is None) != (self.sector_to is None):
            raise InputError("The open-sea sector needs both its first and its last bearing.")

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Self:
        """Takes stored settings. An empty value means the default."""
        if unknown := values.keys() - options().keys():
            raise InputError(f"There is no setting called {sorted(unknown)[0]}.")
        return cls(**{name: value for name, value in values.items() if value not in (None, "")})

    def to_dict(self) -> dict[str, Any]:
        """The settings that have a value, ready for JSON."""
        return {name: value for name, value in vars(self).items() if value not in (None, {})}


def options(group: Any = Settings) -> dict[str, Option]:
    """The description of each setting of `Settings`, or of one of its base classes."""
    return {each.name: each.metadata["option"] for each in fields(group)}


def flag_of(name: str) -> str:
    """The command-line option for a setting."""
    return options()[name].flag or "--" + name.replace("_", "-")


def _validate(option: Option, value: Any) -> None:
    if option.choices and value not in option.choices:
        raise InputError(f"{option.label} must be one of {', '.join(option.choices)}, not {value}.")
    if option.kind not in (float, int):
        return
    if not isinstance(value, int | float) or not math.isfinite(value):
        raise InputError(f"{option.label} must be a number, not {value}.")
    if option.minimum is not None and value < option.minimum:
        raise InputError(f"{option.label} must be at least {option.minimum:g}, not {value:g}.")
    if option.maximum is not None and value > option.maximum:
        raise InputError(f"{option.label} must be at most {option.maximum:g}, not {value:g}.")
