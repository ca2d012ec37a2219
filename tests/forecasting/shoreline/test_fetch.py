import json

import numpy as np
import pytest

from forecasting.shoreline import MAX_FETCH_KM, fetch_at, parse_fetch_table, parse_geojson, polygons
from qc.errors import InputError

KM_PER_DEGREE = 111.195
CARDINAL = [0, 90, 180, 270]


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def shoreline(kind, coordinates, **properties):
    geometry = {"type": kind, "coordinates": coordinates}
    feature = {"type": "Feature", "geometry": geometry, "properties": properties}
    return parse_geojson(json.dumps(feature))


def test_lake_ontario_has_the_fetch_of_the_chart():
    assert fetch_at(43.621, -77.406).km[CARDINAL] == pytest.approx([37, 96, 37, 169], abs=1)


def test_longitude_may_run_to_360():
    assert fetch_at(43.621, 282.594).km == pytest.approx(fetch_at(43.621, -77.406).km)


def test_the_caspian_is_water():
    assert 100 < fetch_at(42, 51).km[270] < 300


@pytest.mark.parametrize("position", [(-30, -120), (89.5, 10), (0, 180)])
def test_open_ocean_is_capped(position):
    assert np.median(fetch_at(*position).km) == MAX_FETCH_KM
    assert fetch_at(*position, cap=200).km.max() == 200


def test_land_is_seen_across_the_antimeridian():
    # Semisopochnoi Island spans 179.5 to 179.8° E at 51.95° N, where a degree is 68.5 km.
    assert fetch_at(51.95, -179.5).km[270] == pytest.approx(0.72 * 68.5, abs=5)


@pytest.mark.parametrize("position", [(40, -100), (48.0, -88.85), (-80, 0), (67, 180)])
def test_land_is_refused(position):
    with pytest.raises(InputError, match=r"is on land.*GeoJSON shoreline or a fetch table"):
        fetch_at(*position)


def test_a_position_is_needed_without_a_table():
    with pytest.raises(InputError, match="latitude and longitude"):
        fetch_at(None, None)


def test_a_straight_coast_gives_the_secant_law_and_leaves_the_rest_open():
    fetch = fetch_at(0, -130, shoreline=shoreline("LineString", [[-131, 0.1], [-129, 0.1]]))
    expected = 0.1 * KM_PER_DEGREE / np.cos(np.radians([0, 60, 315]))
    assert fetch.km[[0, 60, 315]] == pytest.approx(expected, rel=1e-3)
    assert fetch.km[180] == MAX_FETCH_KM
    arc = np.mean(1 / np.cos(np.radians(np.arange(-12, 13))))
    assert fetch.upwind([0, 360]) == pytest.approx(0.1 * KM_PER_DEGREE * arc, rel=1e-3)


def test_own_shoreline_may_cross_the_antimeridian():
    island = shoreline("Polygon", [box(179.9, 0.2, -179.8, 0.4)])
    assert fetch_at(0, -179.95, shoreline=island).km[0] == pytest.approx(0.2 * KM_PER_DEGREE, 1e-3)


def test_rays_that_pass_a_breakwater_reach_the_far_shore():
    breakwater = shoreline("LineString", [[-77.41, 43.62], [-77.40, 43.62]])
    km = fetch_at(43.621, -77.406, shoreline=breakwater).km
    assert km[180] == pytest.approx(0.111, abs=0.001)
    assert km[0] == pytest.approx(37, abs=1)


def test_a_reservoir_that_the_world_lacks_is_a_hole_or_is_marked_as_water():
    water = box(19.9, -0.1, 20.1, 0.1)
    as_hole = shoreline("Polygon", [box(19, -1, 21, 1), water])
    for own in (as_hole, shoreline("Polygon", [water], water=True)):
        assert fetch_at(0, 20, shoreline=own).km[CARDINAL] == pytest.approx(11.12, abs=0.01)
    with pytest.raises(InputError, match=r'on land.*"water": true'):
        fetch_at(0, 20, shoreline=shoreline("Polygon", [water]))


def test_swapped_coordinates_are_noticed():
    swapped = shoreline("LineString", [[43.62, -77.41], [43.62, -77.40]])
    with pytest.raises(InputError, match="longitude first"):
        fetch_at(43.621, -77.406, shoreline=swapped)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{", "line 1, column 2"),
        ("[]", "not a GeoJSON feature"),
        ('{"type": "Point", "coordinates": [1, 2]}', "no line and no polygon"),
        ('{"type": "LineString", "coordinates": [[1, 2]]}', "two or more positions"),
        ('{"type": "LineString", "coordinates": [[1, 2], [NaN, 1]]}', "two or more positions"),
        ('{"type": "LineString", "coordinates": [[500000, 4800000], [1, 2]]}', "WGS 84"),
        ('{"type": "FeatureCollection", "features": [3]}', "Feature 1"),
    ],
)
def test_bad_geojson_is_explained(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_geojson(text)


@pytest.mark.parametrize(
    "text",
    [
        "0,10\n90,2.5\n180,0\n270,40\n360,10",
        "\ufeffBearing;Fetch (km)\r\n0;10\r\n90;2,5\r\n180;0\r\n270;40\r\n;\r\n",
        "N 10 km\nE 2.5 km\nS 0 km\nW 40 km",
        "fetch_m\tdirection\n10000\t0\n2500\t90\n0\t180\n40000\t270",
    ],
)
def test_a_table_is_read_as_people_write_it(text):
    table = parse_fetch_table(text)
    assert table == [[0, 10], [90, 2.5], [180, 0], [270, 40]]
    assert fetch_at(None, None, table=table).upwind([0, 315]) == pytest.approx([10, 25])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("0,1\n90,x", "Line 2"),
        ("0,1\n400,1", "bearing 400"),
        ("0,-1", "fetch -1"),
        ("0,nan", "fetch nan"),
        ("0,1\n360,2", "second fetch"),
        ("0,1\n90,1\n180,1", "between 180° and 0°"),
    ],
)
def test_a_bad_table_is_explained(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_fetch_table(text)


def test_polygons_are_cut_to_the_box_and_come_in_painting_order():
    found = polygons(-93, 46, -84, 49.5, "l")
    levels = [each.level for each in found]
    assert levels == sorted(levels)
    assert set(levels) == {1, 2, 3}
    assert min(each.lon.min() for each in found) == pytest.approx(-93)
    assert max(each.lat.max() for each in found) == pytest.approx(49.5)


def test_polygons_run_on_across_the_antimeridian():
    lon = np.concatenate([each.lon for each in polygons(170, 60, -170, 70, "c")])
    assert (lon.min(), lon.max()) == pytest.approx((170, 190))
