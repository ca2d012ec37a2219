"""The variables of a record that only the analysis of a burst gives."""

from qc.variables.variable import Variable

BURST_RESULTS = (
    Variable("hs_raw", "Hs, not tilt-corrected", "m", "waves"),
    Variable("hmax_raw", "Hmax, not tilt-corrected", "m", "waves"),
    Variable("tilt_max", "Largest tilt", "°", "instrument", decimals=1),
    Variable("tilt_at_hmax", "Tilt at the highest wave", "°", "instrument", decimals=1),
    Variable("water_depth", "Water depth", "m", "water", "sea_floor_depth_below_sea_surface"),
)
