"""A station's own shoreline, in GeoJSON (RFC 7946)."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from forecasting.shoreline import rays
from qc.data import Floats
from qc.errors import InputError

MAX_POINTS = 200_000


@dataclass(frozen=True)
class Shape:
    """A line, or a polygon's outline and holes. `water` is None where the file does not say."""

    lines: list[Floats]
    is_polygon: bool
    water: bool | None

    def encloses(self, lat: float, lon: float) -> bool:
        return self.is_polygon and sum(rays.encloses(r, lat, lon) for r in self.lines) % 2 == 1


def parse_geojson(text: str) -> dict[str, Any]:
    """Checks a shoreline, and returns its lines and polygons as a plain FeatureCollection."""
    try:
        found = shapes(json.loads(text.lstrip("\ufeff")))
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"The shoreline is not valid JSON at {place}: {error.msg}.") from None
    except (RecursionError, ValueError):
        raise InputError("The shoreline is not GeoJSON.") from None
    if not found:
        raise InputError("The shoreline holds no line and no polygon.")
    if (count := sum(len(line) for shape in found for line in shape.lines)) > MAX_POINTS:
        raise InputError(
            f"The shoreline has {count:,} points, and the limit is {MAX_POINTS:,}. "
            "Simplify it, or cut it to the station's surroundings."
        )
    return {"type": "FeatureCollection", "features": [_feature(shape) for shape in found]}


def shapes(document: Any) -> list[Shape]:
    """The lines and polygons of any GeoJSON object. Points are left out."""
    return list(_walk(document, None, "The shoreline"))


def _walk(node: Any, water: bool | None, place: str) -> Iterator[Shape]:
    match node:
        case {"type": "FeatureCollection", "features": list(features)}:
            for number, feature in enumerate(features, 1):
                yield from _walk(feature, None, f"Feature {number} of the shoreline")
        case {"type": "Feature", "geometry": geometry}:
            if geometry is not None:
                yield from _walk(geometry, _marked_water(node.get("properties")), place)
        case {"type": "GeometryCollection", "geometries": list(geometries)}:
            for geometry in geometries:
                yield from _walk(geometry, water, place)
        case {"type": "MultiLineString" | "MultiPolygon" as kind, "coordinates": list(parts)}:
            for part in parts:
                single = {"type": kind.removeprefix("Multi"), "coordinates": part}
                yield from _walk(single, water, place)
        case {"type": "LineString", "coordinates": line}:
            yield Shape([_line(line, place)], False, None)
        case {"type": "Polygon", "coordinates": [_, *_] as rings}:
            yield Shape([_ring(ring, place) for ring in rings], True, water)
        case {"type": "Point" | "MultiPoint"}:
            pass
        case _:
            raise InputError(f"{place} is not a GeoJSON feature, line or polygon.")


def _marked_water(properties: Any) -> bool | None:
    match properties:
        case {"water": bool(water)}:
            return water
        case {"natural": "water"}:  # As OpenStreetMap marks a lake.
            return True
    return None


def _line(positions: Any, place: str) -> Floats:
    try:
        line = np.array([(lon, lat) for lon, lat, *_ in positions], dtype=float)
    except (TypeError, ValueError, OverflowError):
        line = np.empty(0)
    if line.ndim != 2 or len(line) < 2 or not np.isfinite(line).all():
        raise InputError(f"{place} needs two or more positions, each [longitude, latitude].")
    if len(outside := line[(np.abs(line) > (360, 90)).any(axis=1)]):
        raise InputError(
            f"{place} has the position [{outside[0, 0]:g}, {outside[0, 1]:g}], which is not "
            "[longitude, latitude] in degrees. Export it in WGS 84 (EPSG:4326)."
        )
    line[:, 0] = np.unwrap(line[:, 0], period=360)
    return line


def _ring(positions: Any, place: str) -> Floats:
    line = _line(positions, place)
    return line if np.allclose(line[0], line[-1], rtol=0) else np.concatenate([line, line[:1]])


def _feature(shape: Shape) -> dict[str, Any]:
    lines = [line.tolist() for line in shape.lines]
    kind, coordinates = ("Polygon", lines) if shape.is_polygon else ("LineString", lines[0])
    return {
        "type": "Feature",
        "properties": {} if shape.water is None else {"water": shape.water},
        "geometry": {"type": kind, "coordinates": coordinates},
    }
