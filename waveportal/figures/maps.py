"""Maps drawn from the shorelines that are installed with the product."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from forecasting.shoreline.world import Polygon, polygons
from waveportal.figures import theme
from waveportal.figures.theme import Figure, Trace

WATER, LAND, COAST = "#dcebf5", "#f3efe4", "#9aa7ab"


@dataclass(frozen=True)
class Box:
    """In degrees. Across the antimeridian, longitudes run on past 180."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def around(cls, lats: Sequence[float], lons: Sequence[float], margin: float = 1.0) -> Self:
        """The narrowest box that holds the places, with a margin."""
        order = np.sort(np.mod(lons, 360))
        after_widest_gap = (np.diff(order, append=order[0] + 360).argmax() + 1) % len(order)
        west = (order[after_widest_gap] + 180) % 360 - 180
        east = west + np.mod(order - order[after_widest_gap], 360).max()
        margin = max(margin, 0.15 * (max(lats) - min(lats)), 0.08 * (east - west))
        south, north = max(min(lats) - margin, -85), min(max(lats) + margin, 85)
        return cls(float(west - margin), south, float(east + margin), north)

    @property
    def squash(self) -> float:
        """The length of a degree of longitude at its middle, in degrees of latitude."""
        return float(np.cos(np.radians(min(abs(self.north + self.south) / 2, 70))))

    def unwrapped(self, lon: float) -> float:
        return self.west + (lon - self.west) % 360


def shorelines(box: Box) -> list[Trace]:
    """Land, lakes and their islands: always three traces. They reach well beyond the box."""
    size = max((box.east - box.west) * box.squash, box.north - box.south, 0.5)
    reach = min(2 * size / box.squash, 200)
    lon, lat = (box.west + box.east) / 2, (box.south + box.north) / 2
    ends = (lon - reach, max(lat - 1.2 * size, -90), lon + reach, min(lat + 1.2 * size, 90))
    found = polygons(*(round(float(e), 1) for e in ends), "ilc"[int(size > 6) + int(size > 25)])
    traces = []
    for level, colour in ((1, LAND), (2, WATER), (3, LAND)):
        rings = [each for each in found if each.level == level and _visible(each, size)]
        x, y = (
            np.concatenate([[], *(np.append(getattr(ring, part), np.nan) for ring in rings)])
            for part in ("lon", "lat")
        )
        look = {"fill": "toself", "fillcolor": colour, "line": {"color": COAST, "width": 0.7}}
        quiet = {"mode": "lines", "hoverinfo": "skip", "showlegend": False}
        traces.append({"x": x.round(3), "y": y.round(3)} | look | quiet)
    return traces


def _visible(ring: Polygon, size: float) -> bool:
    """Specks, and rivers that have no width at this scale, would only be scratches."""
    area = abs(np.sum(ring.lon[:-1] * ring.lat[1:] - ring.lon[1:] * ring.lat[:-1])) / 2
    return bool(area > (size / (500 if ring.is_land else 150)) ** 2)


def map_figure(box: Box, traces: Sequence[Trace], height: int = 420, **layout: Any) -> Figure:
    """`traces` have longitude, as `Box.unwrapped` gives it, for x and latitude for y."""
    plain = {"showgrid": False, "ticksuffix": "°", "mirror": True}
    return theme.figure(
        [*shorelines(box), *traces],
        height,
        xaxis=theme.axis("Longitude (east)", range=[box.west, box.east], **plain),
        yaxis=theme.axis(
            "Latitude (north)",
            range=[box.south, box.north],
            scaleanchor="x",
            scaleratio=1 / box.squash,
            **plain,
        ),
        plot_bgcolor=WATER,
        dragmode="pan",
        **layout,
    )
