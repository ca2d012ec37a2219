"""Reads a method's options from the form that asks for a new fit."""

from collections.abc import Mapping
from typing import Any

from qc.errors import InputError
from qc.settings import options


def read_numbers(kind: type, form: Mapping[str, Any]) -> dict[str, Any]:
    """The fields of the dataclass `kind` that were filled in. An empty one keeps its default."""
    chosen = {}
    for name, option in options(kind).items():
        if text := str(form.get(name, "")).strip():
            try:
                chosen[name] = option.kind(text.replace(",", "."))
            except ValueError:
                number = "a whole number" if option.kind is int else "a number"
                raise InputError(f"{option.label} must be {number}, not {text[:20]!r}.") from None
    kind(**chosen)  # It checks its own limits.
    return chosen
