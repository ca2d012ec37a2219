import pytest

from qc.checks.limits import LIMITS, can_be_off, thresholds
from qc.errors import InputError
from qc.settings import Settings
from tests.qc.checks.series import check, clean


def test_the_caspian_profile_has_the_papers_tables():
    limits = thresholds(Settings(profile="caspian"))
    tables = {"hmax": (0, 15, 7), "hs": (0, 15, 3), "tz": (1.5, 15, 3.2), "tp": (1.5, 18, 10)}
    for name, row in tables.items():
        assert tuple(limits[f"{name}.{kind}"] for kind in ("min", "max", "rate")) == row
    assert (limits["wind_dir.flat"], limits["solar_charge.flat"]) == (10, 48)
    assert (limits["S5.max_spread"], limits["B4.max_steepness"]) == (30, 0.22)


def test_with_every_test_off_nothing_passes():
    off = {key: "off" for key, limit in LIMITS.items() if can_be_off(key) and limit.check[0] == "B"}
    records = check(clean(), thresholds=off, depth=30).records
    assert (records.filter(regex="_flag$|^check_") == 2).all(axis=None)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"hs.maks": 5}, "Did you mean hs.max?"),
        ({"hs.max": "high"}, "must be a number, not high"),
        ({"hs.max": float("nan")}, "must be a number"),
        ({"hs.rate": -1}, "must be above 0"),
        ({"hs.flat": 1e9}, "at most 8760 h"),
        ({"tz.min": 30}, r"tz.min \(30\) must be below tz.max \(25\)"),
        ({"B3.calm_height": "off"}, "cannot be turned off"),
    ],
)
def test_a_senseless_override_is_refused_by_name(overrides, message):
    with pytest.raises(InputError, match=message):
        thresholds(Settings(thresholds=overrides))
