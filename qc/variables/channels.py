"""The channels of a burst, and the headers that mean them."""

from dataclasses import replace

from qc.variables.variable import Variable

_CHANNELS = (
    Variable("elevation", "Elevation", "m", "waves"),
    Variable("north", "Displacement north", "m", "waves"),
    Variable("east", "Displacement east", "m", "waves"),
    Variable("pitch", "Pitch", "°", "instrument"),
    Variable("roll", "Roll", "°", "instrument"),
    Variable("heading", "Heading", "°", "instrument", circular=True),
    Variable("accel_x", "Acceleration x", "m/s²", "waves"),
    Variable("accel_y", "Acceleration y", "m/s²", "waves"),
    Variable("accel_z", "Acceleration z", "m/s²", "waves"),
    Variable("pressure", "Pressure", "dbar", "waves"),
    Variable("velocity_east", "Velocity east", "m/s", "currents"),
    Variable("velocity_north", "Velocity north", "m/s", "currents"),
    Variable("surface_track", "Distance to the surface", "m", "waves"),
    Variable("water_temp", "Water temperature", "°C", "water"),
    Variable("salinity", "Salinity", "PSU", "water"),
    Variable("oxygen_saturation", "Oxygen saturation", "%", "water"),
)

# Yaw is no alias of heading: loggers differ in its sign.
_HEADERS = {
    "elevation": (
        "heave, eta, surface elevation, sea surface elevation, water surface elevation, "
        "water level, sea level, vertical displacement, displacement up, displacement z, up, "
        "surface, elev, 水位, 水位変動, 水面変位, 波面, تراز آب, su seviyesi"
    ),
    "north": "northing, disp north",
    "east": "easting, disp east",
    "pitch": "pitch angle",
    "roll": "roll angle",
    "heading": "compass, hdg, compass heading, azimuth",
    **{f"accel_{x}": f"a{x}, acc {x}, accelerometer {x}" for x in "xyz"},
    "pressure": (
        "p, pres, press, water pressure, sea pressure, sea water pressure, gauge pressure, "
        "水圧, 水圧変動, 水压, فشار, basınç"
    ),
    "velocity_east": "u, vel east, eastward velocity, ve, eastward sea water velocity, E流速",
    "velocity_north": "v, vel north, northward velocity, vn, northward sea water velocity, N流速",
    "surface_track": "AST, AST distance, surface distance",
    "water_temp": "temperature, temp, 水温",
    "salinity": "sal, 塩分",
    "oxygen_saturation": "DO sat, DO saturation, O2 saturation, 酸素飽和度",
}

BURST_CHANNELS = tuple(
    replace(each, aliases=tuple(_HEADERS[each.name].split(", "))) for each in _CHANNELS
)
