"""The length of open water upwind of a station."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from forecasting.shoreline import geojson
from forecasting.shoreline.rays import BEARINGS, EARTH_RADIUS_KM, crossings, encloses
from forecasting.shoreline.world import polygons
from qc.data import Floats
from qc.errors import InputError

# Beyond this a wind is not uniform: the weather system limits the fetch, and not the coast.
MAX_FETCH_KM = 500.0

_KM_PER_DEGREE = np.radians(EARTH_RADIUS_KM)
# The built-in shoreline can be out by this much, so it has no say so near to a station's own.
_COARSENESS_DEG = 0.02


@dataclass(frozen=True)
class Fetch:
    """Kilometres of water along each whole degree from north, and what they were taken from."""

    km: Floats
    source: str

    def upwind(self, direction: ArrayLike, half_width: int = 12) -> Floats:
        """The mean fetch within `half_width` degrees of the bearing that a wind comes from.

        The arc is that of the Shore Protection Manual (1984). A table's values are used as given.
        """
        turns = [0] if self.source == "table" else range(-half_width, half_width + 1)
        mean = np.mean([np.roll(self.km, turn) for turn in turns], axis=0)
        return np.interp(np.asarray(direction, dtype=float), BEARINGS, mean, period=360)


def fetch_at(
    lat: float | None,
    lon: float | None,
    *,
    shoreline: dict[str, Any] | None = None,
    table: Sequence[Sequence[float]] | None = None,
    cap: float = MAX_FETCH_KM,
) -> Fetch:
    """The fetch from a table of (bearing, km), else a GeoJSON shoreline, else the built-in one."""
    if table:
        bearings, km = np.array(table, dtype=float).T
        return Fetch(np.interp(BEARINGS, bearings, km.clip(max=cap), period=360), "table")
    if lat is None or lon is None:
        raise InputError("The fetch needs the station's latitude and longitude, or a fetch table.")
    world = _World(lat, lon, cap)
    if shoreline:
        return Fetch(_own_fetch(shoreline, world, lat, lon).clip(max=cap), "own shoreline")
    if world.on_land:
        raise InputError(
            f"{_position(lat, lon)} is on land in the built-in shoreline. Check the position "
            "(south and west are negative). That shoreline is good to about 1 km, so in a harbour "
            "give a GeoJSON shoreline or a fetch table."
        )
    return Fetch(world.first_land(np.zeros(len(BEARINGS))).clip(max=cap), "built-in shoreline")


class _World:
    """The built-in shoreline as seen from one position."""

    def __init__(self, lat: float, lon: float, reach_km: float) -> None:
        reach = 1.1 * reach_km / _KM_PER_DEGREE
        south, north = max(lat - reach, -90), min(lat + reach, 90)
        width = min(reach / np.cos(np.radians(max(-south, north))), 180)
        found = polygons(lon - width, south, lon + width, north, "i")
        rings = [np.column_stack([each.lon, each.lat]) for each in found]
        self.on_land = sum(encloses(ring, lat, lon) for ring in rings) % 2 == 1
        self.crossings = crossings([line for ring in rings for line in _shores(ring)], lat, lon)

    def first_land(self, beyond: Floats) -> Floats:
        """For each bearing, the distance to the first land at or after `beyond` km."""
        distances = np.empty(len(beyond))
        for ray, (shores, start) in enumerate(zip(self.crossings, beyond, strict=True)):
            passed = np.searchsorted(shores, start)
            ashore = (passed + self.on_land) % 2
            distances[ray] = start if ashore else np.append(shores, np.inf)[passed]
        return distances


def _shores(ring: Floats) -> list[Floats]:
    """A ring without the edges along which the data set is cut at the antimeridian."""
    on_cut = np.isclose(ring[:, 0] % 360, 180, rtol=0, atol=1e-6)
    lines = np.split(ring, np.flatnonzero(on_cut[:-1] & on_cut[1:]) + 1)
    return [line for line in lines if len(line) > 1]


def _own_fetch(shoreline: dict[str, Any], world: _World, lat: float, lon: float) -> Floats:
    """A ray that leaves the area of the station's shoreline runs on to the built-in one."""
    shapes = geojson.shapes(shoreline)
    _require_water(shapes, world, lat, lon)
    lines = [line for shape in shapes for line in shape.lines]
    shores = _nearest(crossings([each for line in lines for each in _shores(line)], lat, lon))
    if not (shores < MAX_FETCH_KM).any():
        raise InputError(
            f"No part of the GeoJSON shoreline is within {MAX_FETCH_KM:g} km of "
            f"{_position(lat, lon)}. GeoJSON gives longitude first, then latitude."
        )
    edge = _nearest(crossings([_frame(np.concatenate(lines), lat, lon)], lat, lon))
    return np.where(np.isfinite(shores), shores, world.first_land(edge))


def _require_water(shapes: list[geojson.Shape], world: _World, lat: float, lon: float) -> None:
    """The smallest polygon around a station decides. If unmarked, the built-in shoreline does."""
    around = [shape for shape in shapes if shape.encloses(lat, lon)]
    if not around:
        if any(shape.is_polygon and shape.water for shape in shapes) and world.on_land:
            raise InputError(f"{_position(lat, lon)} is on land, outside the GeoJSON's water.")
        return
    water = min(around, key=lambda shape: np.ptp(shape.lines[0], axis=0).prod()).water
    if water is False or (water is None and world.on_land):
        raise InputError(
            f"{_position(lat, lon)} is on land in the GeoJSON shoreline. If the polygon around it "
            'is the outline of the water, give that feature the property "water": true.'
        )


def _frame(points: Floats, lat: float, lon: float) -> Floats:
    """A box around a shoreline and its station."""
    offsets = np.column_stack([(points[:, 0] - lon + 180) % 360 - 180, points[:, 1] - lat])
    margin = _COARSENESS_DEG / np.array([max(np.cos(np.radians(lat)), 0.1), 1])
    west, south = offsets.min(axis=0).clip(max=0) - margin + (lon, lat)
    east, north = offsets.max(axis=0).clip(min=0) + margin + (lon, lat)
    return np.array([(west, south), (east, south), (east, north), (west, north), (west, south)])


def _nearest(rays: list[Floats]) -> Floats:
    return np.array([ray.min(initial=np.inf) for ray in rays])


def _position(lat: float, lon: float) -> str:
    lon = (lon + 180) % 360 - 180
    return f"{abs(lat):g}° {'S' if lat < 0 else 'N'}, {abs(lon):g}° {'W' if lon < 0 else 'E'}"
