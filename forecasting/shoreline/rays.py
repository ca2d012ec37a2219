"""Where great circles from a station meet a shoreline."""

from collections.abc import Iterable, Iterator

import numpy as np

from qc.data import Floats

EARTH_RADIUS_KM = 6371.0
BEARINGS = np.arange(360.0)

# An edge is straight in longitude and latitude, so a long one is cut into near-great circles.
_LONGEST_EDGE_DEG = 0.25
# The projection holds on the station's half of the globe alone.
_HORIZON = 0.1


def crossings(lines: Iterable[Floats], lat: float, lon: float) -> list[Floats]:
    """For each of `BEARINGS`, the distances in km, nearest first, at which it crosses a line.

    A line is an array of (lon, lat). The gnomonic projection makes every ray straight.
    """
    parts = [_edges(_project(_subdivided(line), lat, lon)) for line in lines]
    edges = np.concatenate([np.empty((0, 2, 2)), *parts])
    return list(_cast(edges[:, 0], edges[:, 1]))


def encloses(ring: Floats, lat: float, lon: float) -> bool:
    """Whether a closed ring of (lon, lat) holds a point, by the even-odd rule."""
    x, y = ring[:, 0], ring[:, 1] - lat
    x = x - (x.min() + (lon - x.min()) % 360)
    at = np.flatnonzero((y[:-1] > 0) != (y[1:] > 0))
    crossing = x[at] + (x[at + 1] - x[at]) * y[at] / (y[at] - y[at + 1])
    return bool(np.count_nonzero(crossing > 0) % 2)


def _cast(starts: Floats, ends: Floats) -> Iterator[Floats]:
    for angle in np.radians(BEARINGS):
        along, across = (np.sin(angle), np.cos(angle)), (np.cos(angle), -np.sin(angle))
        first, second = starts @ across, ends @ across
        hit = np.flatnonzero((first > 0) != (second > 0))
        share = first[hit] / (first[hit] - second[hit])
        reach = (1 - share) * (starts[hit] @ along) + share * (ends[hit] @ along)
        yield EARTH_RADIUS_KM * np.arctan(np.sort(reach[reach > 0]))


def _subdivided(line: Floats) -> Floats:
    steps = np.ceil(np.abs(np.diff(line, axis=0)).max(axis=1) / _LONGEST_EDGE_DEG).clip(min=1)
    known = np.concatenate([[0], np.cumsum(steps)])
    wanted = np.arange(known[-1] + 1)
    return np.column_stack([np.interp(wanted, known, line[:, axis]) for axis in (0, 1)])


def _project(points: Floats, lat: float, lon: float) -> Floats:
    """East and north in the plane that touches the unit sphere at the station."""
    turn, phi, phi0 = np.radians(points[:, 0] - lon), np.radians(points[:, 1]), np.radians(lat)
    east = np.cos(phi) * np.sin(turn)
    north = np.cos(phi0) * np.sin(phi) - np.sin(phi0) * np.cos(phi) * np.cos(turn)
    up = np.sin(phi0) * np.sin(phi) + np.cos(phi0) * np.cos(phi) * np.cos(turn)
    return np.column_stack([east, north]) / np.where(up > _HORIZON, up, np.nan)[:, None]


def _edges(points: Floats) -> Floats:
    edges = np.stack([points[:-1], points[1:]], axis=1)
    return edges[np.isfinite(edges).all(axis=(1, 2))]
