"""The names of time zones."""

import re
import unicodedata
from datetime import UTC, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from qc.errors import InputError

ABBREVIATIONS = {
    **dict.fromkeys(("UTC", "GMT", "UT", "Z", "ZULU", "TU", "WET"), 0),
    **{"WEST": 1, "CET": 1, "MEZ": 1, "CEST": 2, "MESZ": 2, "EET": 2, "EEST": 3, "SAST": 2},
    **{"MSK": 3, "TRT": 3, "TSI": 3, "IRST": 3.5, "IRDT": 4.5, "PKT": 5, "ICT": 7, "WIB": 7},
    **{"HKT": 8, "SGT": 8, "MYT": 8, "PHT": 8, "AWST": 8, "JST": 9, "KST": 9, "ACST": 9.5},
    **{"ACDT": 10.5, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13, "HST": -10, "AKST": -9},
    **{"AKDT": -8, "PST": -8, "PDT": -7, "MST": -7, "MDT": -6, "CDT": -5, "EST": -5, "EDT": -4},
    **{"ADT": -3, "NST": -3.5, "NDT": -2.5, "BRT": -3, "BST": 1},
}
_OFFSET = r"([+-])\s*(\d{1,2})(?::?(\d\d)|(\.\d+))?\s*h?"
NAMED_OFFSET = re.compile(rf"(?:(?:UTC|GMT|UT)\s*|^|(?<=[(\[ ])){_OFFSET}(?![\d/:-])", re.I)


def zone_of(name: str) -> tzinfo | None:
    """The zone of an offset, a name such as Asia/Tehran, or an abbreviation with one meaning."""
    name = re.sub("[−–]", "-", unicodedata.normalize("NFKC", name)).strip()
    if name.upper() in ABBREVIATIONS:
        return _fixed(ABBREVIATIONS[name.upper()])
    if found := NAMED_OFFSET.fullmatch(name):
        sign, hours, minutes, fraction = found.groups()
        total = int(hours) + int(minutes or 0) / 60 + float(fraction or 0)
        return _fixed(total if sign == "+" else -total) if total <= 14 else None
    known = regions().get(name.lower().replace(" ", "_"))
    return ZoneInfo(known) if known else None


def required(name: str) -> tzinfo:
    if zone := zone_of(name):
        return zone
    raise InputError(f"The time zone {name} is not known; write it like Asia/Tehran or UTC+03:30.")


def _fixed(hours: float) -> tzinfo:
    return timezone(timedelta(hours=hours)) if hours else UTC


@cache
def regions() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones() if "/" in name}
