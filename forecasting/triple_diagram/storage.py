"""Fitted models to JSON data and back, led by their type annotations. Nothing is pickled."""

import base64
import io
import zlib
from dataclasses import fields, is_dataclass
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

import numpy as np
import pandas as pd

T = TypeVar("T")


def dump(value: Any) -> Any:
    if is_dataclass(value):
        return {each.name: dump(getattr(value, each.name)) for each in fields(value)}
    match value:
        case np.ndarray():
            return _pack(value)
        case pd.DataFrame():
            return {name: _pack(column.to_numpy()) for name, column in value.reset_index().items()}
        case pd.Timestamp():
            return value.isoformat()
        case dict():
            return {key: dump(each) for key, each in value.items()}
        case list():
            return [dump(each) for each in value]
        case np.generic():
            return value.item()
    return value


def load(kind: type[T], data: Any) -> T:
    return _load(kind, data)


def _load(kind: Any, data: Any) -> Any:
    if data is None:
        return np.nan if kind is float else None
    origin, arguments = get_origin(kind), get_args(kind)
    if type(None) in arguments:
        return _load(arguments[0], data)
    if isinstance(kind, type) and is_dataclass(kind):
        hints = get_type_hints(kind)
        return kind(**{name: _load(hints[name], each) for name, each in data.items()})
    if origin is dict:
        return {key: _load(arguments[1], each) for key, each in data.items()}
    if origin is list:
        return [_load(arguments[0], each) for each in data]
    if kind is pd.DataFrame:
        frame = pd.DataFrame({name: _unpack(each) for name, each in data.items()})
        return frame.set_index(frame.columns[0])
    return kind(data) if kind in (float, int, str, pd.Timestamp) else _unpack(data)


def _pack(array: np.ndarray) -> str:
    buffer = io.BytesIO()
    np.save(buffer, array.astype(str) if array.dtype == object else array, allow_pickle=False)
    return base64.b64encode(zlib.compress(buffer.getvalue(), 1)).decode()


def _unpack(text: str) -> np.ndarray:
    return np.load(io.BytesIO(zlib.decompress(base64.b64decode(text))), allow_pickle=False)
