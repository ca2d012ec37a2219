"""Shorelines for the map, and the fetch that they leave in each direction."""

from forecasting.shoreline.fetch import MAX_FETCH_KM, Fetch, fetch_at
from forecasting.shoreline.geojson import parse_geojson
from forecasting.shoreline.table import parse_fetch_table
from forecasting.shoreline.world import Polygon, polygons

__all__ = [
    "MAX_FETCH_KM",
    "Fetch",
    "Polygon",
    "fetch_at",
    "parse_fetch_table",
    "parse_geojson",
    "polygons",
]
