"""Values from a JSON document, which may hold anything."""

import json
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from qc.data import Floats, Times
from qc.errors import ReadError
from qc.readers import stamps, text
from qc.readers.format import File
from qc.settings import Settings

Entry = dict[str, Any]


def opening(head: bytes) -> str:
    """The start of the text if it can be JSON, and otherwise nothing."""
    start = text.decode(head).lstrip()
    return start if start.startswith(("{", "[")) else ""


def load(file: File, settings: Settings) -> Any:
    try:
        return json.loads(text.read_text(file.source, settings.encoding), parse_int=float)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, character {error.colno}"
        raise ReadError(file.source.name, "the JSON is damaged or cut off", place) from None
    except RecursionError:
        raise ReadError(file.source.name, "the JSON is nested too deeply") from None


def entries(listed: Any) -> list[Entry]:
    return [each for each in listed if isinstance(each, dict)] if isinstance(listed, list) else []


def numbers(listed: Any) -> Floats:
    """NaN stands for whatever is not a number."""
    values = listed if isinstance(listed, list) else []
    return np.array([_number(value) for value in values])


def _number(value: Any) -> float:
    try:
        number = float(value) if isinstance(value, float | str) else math.nan
    except ValueError:
        return math.nan
    return number if abs(number) < 1e30 else math.nan


def times(records: Sequence[Entry], key: str) -> Times:
    """ISO 8601 times, or NaT."""
    texts = [found if isinstance(found := each.get(key), str) else "" for each in records]
    parsed = pd.to_datetime(texts, format="ISO8601", utc=True, errors="coerce").tz_localize(None)
    return stamps.from_seconds(np.asarray((parsed - pd.Timestamp(0).as_unit("s")).total_seconds()))
