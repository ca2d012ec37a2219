"""A station's own table of fetch by direction."""

import math
import re
from itertools import pairwise

from qc.errors import InputError

_POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
COMPASS = {name: 22.5 * number for number, name in enumerate(_POINTS.split())}

_KM_PER_UNIT = {
    r"\b(nm|nmi|nautical)\b": 1.852,
    r"\b(mi|miles?)\b": 1.609344,
    r"\b(m|metres?|meters?)\b": 0.001,
}
_WIDEST_GAP = 90
_ROUND_THE_WORLD_KM = 40_000


def parse_fetch_table(text: str) -> list[list[float]]:
    """Reads lines of "bearing, km" into sorted [bearing, km] pairs.

    A bearing is where the wind comes from, in degrees or as a compass point. A header is
    optional, and may name metres or miles as the unit, or put the fetch first.
    """
    lines = [(n, line.strip()) for n, line in enumerate(text.lstrip("\ufeff").splitlines(), 1)]
    lines = [(n, line) for n, line in lines if line.strip(",;") and not line.startswith("#")]
    header = lines.pop(0)[1].lower() if lines and not re.search(r"\d", lines[0][1]) else ""
    header = header.replace("_", " ")
    scale = next((km for unit, km in _KM_PER_UNIT.items() if re.search(unit, header)), 1.0)
    order = -1 if re.match(r"\W*(fetch|dist|km).*(bearing|dir|deg|azimuth)", header) else 1
    table: dict[float, float] = {}
    for number, line in lines:
        place = f"Line {number} of the fetch table"
        bearing, km = _row(_cells(line)[::order], scale, place)
        if table.setdefault(bearing, km) != km:
            raise InputError(f"{place} gives a second fetch for {bearing:g}°.")
    _require_full_circle(sorted(table))
    return [[bearing, table[bearing]] for bearing in sorted(table)]


def _cells(line: str) -> list[str]:
    line = re.sub(r'["°]|km\b', "", line).strip(" ,;\t")
    if re.search(r"[;\t]", line):
        return [cell.strip().replace(",", ".") for cell in re.split(r"[;\t]+", line)]
    return re.split(r"[,\s]+", line)


def _row(cells: list[str], scale: float, place: str) -> tuple[float, float]:
    try:
        direction, length = cells
        bearing, km = float(COMPASS.get(direction.upper(), direction)), float(length) * scale
    except ValueError:
        raise InputError(f'{place} must be a bearing and a fetch, such as "270, 35.5".') from None
    if not 0 <= bearing <= 360:
        raise InputError(f"{place} has the bearing {direction}, which is not from 0 to 360.")
    if math.isnan(km) or not 0 <= km <= _ROUND_THE_WORLD_KM:
        raise InputError(f"{place} has the fetch {length}, which is not a distance in km.")
    return bearing % 360, km


def _require_full_circle(bearings: list[float]) -> None:
    if not bearings:
        raise InputError('The fetch table is empty. Give lines such as "270, 35.5" (bearing, km).')
    for first, second in pairwise([*bearings, bearings[0] + 360]):
        if second - first > _WIDEST_GAP:
            raise InputError(
                f"The fetch table has nothing between {first:g}° and {second % 360:g}°. "
                f"Give a bearing at least every {_WIDEST_GAP}°, with 0 km towards land."
            )
