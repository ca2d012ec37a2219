"""Settings that describe the place."""

from dataclasses import dataclass

from qc.settings.option import option

PROFILES = {"open-sea": "Open sea", "caspian": "Caspian Sea", "persian-gulf": "Persian Gulf"}


@dataclass(frozen=True, kw_only=True)
class SiteSettings:
    depth: float | None = option(
        None, "Water depth", "Deep water is assumed without it.", unit="m", minimum=0.1
    )
    lat: float | None = option(
        None, "Latitude", "North is positive.", unit="°", minimum=-90, maximum=90
    )
    lon: float | None = option(
        None, "Longitude", "East is positive.", unit="°", minimum=-180, maximum=360
    )
    anemometer_height: float | None = option(
        None, "Anemometer height", "Above the sea surface.", unit="m", minimum=0.1, maximum=300
    )
    sector_from: float | None = option(
        None,
        "Open-sea sector from",
        "Swell can arrive from the bearings clockwise of this one.",
        unit="°",
        minimum=0,
        maximum=360,
    )
    sector_to: float | None = option(
        None, "Open-sea sector to", "The sector's last bearing.", unit="°", minimum=0, maximum=360
    )
    profile: str = option(
        "open-sea", "Threshold profile", "The limits of the checks.", kind=str, choices=PROFILES
    )
    thresholds: dict[str, float] = option(
        {},
        "Threshold overrides",
        "Replaces one limit of the profile, such as hs.max=12.",
        kind=dict,
        flag="--threshold",
        metavar="NAME=VALUE",
    )
