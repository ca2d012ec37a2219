"""What each column of a table holds, by its header, its cells and the settings."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from qc.errors import InputError
from qc.readers.table import headers, numbers, stamp_text, units
from qc.readers.table.headers import FLAG, TIME, Meaning
from qc.readers.table.layout import Layout
from qc.readers.table.rows import Chunk
from qc.readers.table.spelling import key, quoted
from qc.settings import Settings
from qc.variables import CHANNELS, VARIABLES, WAVE_VARIABLES

IGNORE = "ignore"
_MOTION = CHANNELS.keys() - VARIABLES.keys()
# Beside no wave height, these more likely mean a dew point, a time stamp or a power supply.
_ONLY_WITH_WAVES = {"dp", "dm", "ts", "tm", "spread", "power"}
_SAMPLES_MS_APART = 2000


@dataclass(frozen=True)
class Column:
    """`index` counts from 0. `name` is what a setting calls it: its header, or else its number.

    `chosen` and `unit_chosen` say that a setting gave the role or the unit.
    """

    index: int
    header: str
    name: str
    role: str = ""
    unit: str = ""
    rank: int = 0
    subject: str = ""
    chosen: bool = False
    unit_chosen: bool = False

    @property
    def title(self) -> str:
        return self.header or f"column {self.index + 1}"

    @property
    def stem(self) -> str:
        return key(headers.split(self.header)[0])

    def unused(self) -> "Column":
        return replace(self, role="", subject="")


def describe(layout: Layout, sample: Chunk, settings: Settings) -> tuple[list[Column], bool]:
    """The columns, and whether they are the channels of bursts."""
    named = [
        Column(n, header, header if header and layout.names.count(header) == 1 else str(n + 1))
        for n, header in enumerate(layout.names)
    ]
    said = [entry_for(column, settings.columns) for column in named]
    texts = [c.header if entry is None else entry for c, entry in zip(named, said, strict=True)]
    burst = _holds_bursts(texts, sample, settings)
    columns = [
        _with_unit(_with_role(column, entry, burst), layout.units[column.index], settings)
        for column, entry in zip(named, said, strict=True)
    ]
    columns = [_by_cells(column, sample.columns[column.index]) for column in columns]
    return list(_with_subjects(columns if burst else list(_in_context(columns, sample)))), burst


def entry_for(column: Column, entries: Mapping[str, str]) -> str | None:
    """A setting's entry for the column: by its exact header, its number, or a looser spelling."""
    for name in (column.header, str(column.index + 1)):
        if name and name in entries:
            return entries[name]
    spellings = {key(column.header), column.stem} - {""}
    return next((value for name, value in entries.items() if key(name) in spellings), None)


def _holds_bursts(texts: list[str], sample: Chunk, settings: Settings) -> bool:
    channels = [headers.meaning(text, True).role for text in texts]
    others = {
        headers.meaning(text, False).role
        for text, channel in zip(texts, channels, strict=True)
        if channel not in CHANNELS
    }
    if not _MOTION & set(channels):
        return False
    if not others & VARIABLES.keys() or _is_rapid(sample):
        return True
    return bool(settings.sample_rate) and not others & set(WAVE_VARIABLES)


def _is_rapid(sample: Chunk) -> bool:
    for cells in sample.columns:
        if len(cells) >= 20 and stamp_text.is_stamp(cells[0]):
            steps = np.diff(stamp_text.parse(cells).clock)
            if steps.any():
                return bool(np.median(np.abs(steps[steps != 0])) <= _SAMPLES_MS_APART)
    return False


def _with_role(column: Column, entry: str | None, burst: bool) -> Column:
    own = headers.meaning(column.header, burst)
    if entry is None:
        return replace(column, **vars(own))
    said = _meaning_of_entry(entry, burst)
    unit = said.unit or (own.unit if own.role == said.role else _bracketed(column, said, burst))
    return replace(
        column,
        role=said.role,
        subject=said.subject,
        unit=unit,
        rank=-1,
        chosen=True,
        unit_chosen=bool(said.unit),
    )


def _meaning_of_entry(entry: str, burst: bool) -> Meaning:
    name, brackets = headers.split(entry)
    if key(name) in (IGNORE, "", "none", "skip"):
        return Meaning()
    if name in headers.ROLES or name in headers.variables_of(burst):
        return Meaning(name, " ".join(brackets))
    if (found := headers.meaning(entry, burst)).role:
        return found
    if headers.meaning(entry, not burst).role:
        kinds = ("records", "burst samples")
        raise InputError(
            f"{name} belongs to {kinds[not burst]}, but the table holds {kinds[burst]}"
        )
    raise InputError(
        f"there is no variable called {quoted(name)}; a column can be {TIME}, {IGNORE}, a record's "
        f"{', '.join(list(VARIABLES)[:4])} and so on, or a burst's {', '.join(CHANNELS)}"
    )


def _bracketed(column: Column, said: Meaning, burst: bool) -> str:
    """The unit in a header that a setting has explained, such as "Hoogte (cm)" or "H_cm"."""
    name, brackets = headers.split(column.header)
    if not (variable := headers.variables_of(burst).get(said.role)):
        return " ".join(brackets)
    endings = [suffix for _, suffix in headers.endings(name) if len(suffix) > 1]
    known = (each for each in (*brackets[::-1], *endings) if units.parse(each, variable.unit))
    return next(known, "") or "".join(brackets[-1:])


def _with_unit(column: Column, under_header: str, settings: Settings) -> Column:
    given = entry_for(column, settings.units) or settings.units.get(column.role)
    if given:
        return replace(column, unit=given, unit_chosen=True)
    if column.unit_chosen or not under_header or key(under_header) == key(column.unit):
        return column
    variable = VARIABLES.get(column.role) or CHANNELS.get(column.role)
    if variable and not variable.circular and column.unit:
        one, other = (units.parse(text, variable.unit) for text in (column.unit, under_header))
        if one and (one == other or not other):
            return column
    return replace(column, unit=f"{column.unit} {under_header}".strip())


def _by_cells(column: Column, cells: list[str]) -> Column:
    """Dates are a time whatever their header, and "tz" can be a zone."""
    filled = [cell for cell in cells[:20] if cell.strip()]
    if column.chosen or column.role == TIME or not filled:
        return column
    if sum(map(stamp_text.is_stamp, filled)) > len(filled) / 2 and column.role != headers.ZONE:
        return replace(column, role=TIME, rank=1000, subject="")
    if column.stem == "ts" and np.nan_to_num(numbers.parse(filled).values).max() > 1e8:
        return replace(column, role=TIME, rank=1000)
    if column.stem == "tz" and all(cell.strip().isalpha() and len(cell) > 2 for cell in filled):
        return column if all(map(numbers.is_blank, filled)) else replace(column, role=headers.ZONE)
    return column


def _in_context(columns: list[Column], sample: Chunk) -> Iterator[Column]:
    """Some headers mean one thing in one provider's tables, and another in another's."""
    roles, stems = {c.role for c in columns}, {c.stem for c in columns}
    best_height = min((c.rank for c in columns if c.role == "hs"), default=None)
    waves = any(c.role in WAVE_VARIABLES and c.stem not in _ONLY_WITH_WAVES for c in columns)
    other_flows = {"wind_speed", "wind_dir", "current_speed", "current_dir"} & roles
    for column in columns:
        stem, role = column.stem, column.role
        if column.chosen:
            pass
        elif stem in _ONLY_WITH_WAVES and role != TIME and not waves and "reasons" not in stems:
            role = ""
        elif stem in ("pressure", "pres") and not _is_air_pressure(column, sample):
            role = ""
        elif stem == "mwd" and stems & {"wvht", "dpd"}:
            role = "dir_peak"
        elif stem == "mwp" and "swh" in stems:
            role = "te"
        elif stem in ("hsig", "hsign") and best_height == 0:
            role = "h13"
        elif stem in ("dir", "direction") and waves and not other_flows:
            role = "" if "dir_mean" in roles else "dir_mean"
            column = replace(column, unit=column.unit or " ".join(headers.split(column.header)[1]))
        elif stem in ("spread", "directionalspread") and len(roles & {"dir_mean", "dir_peak"}) == 1:
            role = "spread_mean" if "dir_mean" in roles else "spread_peak"
        yield replace(column, role=role)


def _is_air_pressure(column: Column, sample: Chunk) -> bool:
    """Beside waves, a bare "pressure" is as often that of the water."""
    unit = units.parse(column.unit or "hPa", "hPa")
    if unit is None or unit.name == "dbar":
        return False
    values = unit.convert(numbers.parse(sample.columns[column.index], "").values)
    return not ((values > 0) & (values < 9000)).any() or ((values > 850) & (values < 1090)).any()


def _with_subjects(columns: list[Column]) -> Iterator[Column]:
    """Several plain "Flag" columns each speak of the column before. A second "mm" is the minute."""
    plain_flags = [c for c in columns if c.role == FLAG and not c.subject]
    following = len(plain_flags) > 1 and all(
        c.index and columns[c.index - 1].role != FLAG for c in plain_flags
    )
    for before, column in zip([None, *columns], columns, strict=False):
        if before and following and column in plain_flags:
            column = replace(column, subject=before.role) if before.role else column.unused()
        elif before and before.role == "hour" and column.stem in ("mm", "m") and not column.chosen:
            column = replace(column, role="minute")
        yield column
