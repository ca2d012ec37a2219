"""Where a table's notes, header, units and data lie."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import islice

from qc.readers.table import headers, numbers, stamp_text, units, zones
from qc.readers.table.date_order import stated_in
from qc.readers.table.delimited import SPACES, Delimited
from qc.readers.table.rows import Chunk, Grid, Row, chunk_of
from qc.readers.table.spelling import key
from qc.settings import Settings

_ROWS_UNDER_HEADER = 6
_SAMPLE_ROWS = 200


@dataclass(frozen=True)
class Layout:
    """`names` and `units` have an entry per column, which is empty where the file gives none.

    In the file, the time can take up the cells `joined`. `misfit` is the header's line if the
    header has other columns than the data. `score` counts the headers that are known.
    """

    grid: Grid
    first_line: int
    names: list[str]
    units: list[str]
    notes: list[str] = field(default_factory=list)
    shortest: int = 0
    joined: range = range(0)
    misfit: int = 0
    score: int = 0

    @property
    def width(self) -> int:
        return len(self.names) + max(len(self.joined) - 1, 0)

    def sample(self) -> Chunk:
        rows = (row for row in self.grid.top if row[0] >= self.first_line)
        return self._join(chunk_of(islice(rows, _SAMPLE_ROWS), self.width, self.shortest))

    def chunks(self) -> Iterator[Chunk]:
        return map(self._join, self.grid.chunks(self.first_line, self.width, self.shortest))

    def _join(self, chunk: Chunk) -> Chunk:
        if not self.joined:
            return chunk
        first, stop, columns = self.joined.start, self.joined.stop, chunk.columns
        time = list(map(" ".join, zip(*columns[first:stop], strict=True)))
        return replace(chunk, columns=[*columns[:first], time, *columns[stop:]])


def find(grid: Grid, settings: Settings) -> Layout | None:
    """The first table with a known header, or else whatever looks most like a table."""
    rows, best = grid.top, None
    given = {key(name) for name in settings.columns if not name.isdecimal()} - {""}
    for at, (_, cells) in enumerate(rows):
        if is_data(cells) and not (known(cells, given) >= 3 and not _has_stamp(cells)):
            continue
        under = range(at + 1, min(at + 1 + _ROWS_UNDER_HEADER, len(rows)))
        first = next((n for n in under if is_data(rows[n][1])), None)
        if first is None or any(
            known(rows[n][1], given) > known(cells, given) for n in range(at + 1, first)
        ):
            continue
        layout = _headed(grid, at, first, given)
        if layout.score >= 2 and not layout.misfit:
            return layout
        best = max(best or layout, layout, key=merit)
    if best and (best.score or not best.misfit):
        return best
    return _headless(grid)


def merit(layout: Layout | None) -> tuple[bool, int, bool, bool]:
    if layout is None:
        return False, -1, False, False
    fits = not layout.misfit
    return fits and layout.score > 0, layout.score, fits, fits and len(layout.names) > 1


def is_data(cells: Sequence[str]) -> bool:
    kinds = Counter(map(_kind, cells[:40]))
    if cells[0].lstrip().startswith(("#", "%", "//")):
        return False
    if kinds["stamp"]:
        return kinds["number"] > 0 or kinds["blank"] > kinds["text"]
    return kinds["number"] > kinds["text"] or kinds["number"] > 2


def known(cells: Sequence[str], given: frozenset[str] | set[str] = frozenset()) -> int:
    """How many different things the cells would mean as headers."""
    texts = [cell for cell in cells if _kind(cell) == "text"]
    roles = {key(cell) if key(cell) in given else _role(cell) for cell in texts}
    roles -= {"", headers.FLAG}
    return len(roles if {"year", "month"} <= roles else roles - set(headers.PARTS))


def _role(cell: str) -> str:
    return headers.meaning(cell, False).role or headers.meaning(cell, True).role


def _has_stamp(cells: Sequence[str]) -> bool:
    return "stamp" in map(_kind, cells)


def _kind(cell: str) -> str:
    return _kind_of_shape(cell[:100].translate(_AS_ONES))


_AS_ONES = str.maketrans("023456789", "1" * 9)


@lru_cache(maxsize=8192)
def _kind_of_shape(cell: str) -> str:
    if numbers.is_blank(cell):
        return "blank"
    if stamp_text.is_stamp(cell):
        return "stamp"
    return "number" if numbers.is_number(cell) else "text"


def _headless(grid: Grid) -> Layout | None:
    data = [row for row in grid.top if is_data(row[1])]
    if not data or len(data) < len(grid.top) / 10:
        return None
    width = _commonest_width(data)
    first = next(row for row in data if len(row[1]) == width)
    if grid.delimiter == "," and _parted_at_decimal_commas(data):
        return None
    notes = [" ".join(cells) for line, cells in grid.top if line < first[0]]
    return Layout(grid, first[0], [""] * width, [""] * width, notes, width)


def _parted_at_decimal_commas(data: list[Row]) -> bool:
    """No point anywhere, and cells such as -0 or 05 that are only half a number."""
    cells = [cell for _, row in data for cell in row]
    halves = any(
        re.fullmatch(r"-0|0\d+", cell) or re.search(r"^\d+\s+-?\d+$", cell) for cell in cells
    )
    return halves and len(data[0][1]) < 6 and not any("." in cell for cell in cells)


def _commonest_width(rows: Sequence[Row]) -> int:
    return Counter(len(cells) for _, cells in rows[:_SAMPLE_ROWS]).most_common(1)[0][0]


def _headed(grid: Grid, at: int, first: int, given: set[str]) -> Layout:
    rows = grid.top
    data = [row for row in rows[first : first + _SAMPLE_ROWS] if is_data(row[1])]
    width = _commonest_width(data)
    data = [row for row in data if len(row[1]) == width]
    notes = [" ".join(filter(None, cells)) for _, cells in rows[:at]]
    for names in _ways_to_name(grid, rows[at]):
        if fitted := _fitted(names, data, grid.delimiter):
            names, joined = fitted
            above = rows[at - 1][1] if at and grid.delimiter != SPACES else []
            names = _with_groups(names, above) if len(above) > 1 and not is_data(above) else names
            stated = _units(names, [*rows[at + 1 : first], (0, above)], grid)
            start = next(n for n, cells in rows[at + 1 :] if _has_stamp(cells) or is_data(cells))
            return Layout(grid, start, names, stated, notes, width, joined, 0, known(names, given))
    blank, score = [""] * width, known(rows[at][1], given)
    return Layout(grid, rows[first][0], blank, blank, notes, width, misfit=rows[at][0], score=score)


def _ways_to_name(grid: Grid, row: Row) -> Iterator[list[str]]:
    """With spaces between the columns, a name of several words has to be put together again."""
    cells = [" ".join(cell.split()) for cell in row[1]]
    cells[0] = cells[0].lstrip("#% ")
    if not (isinstance(grid, Delimited) and grid.delimiter == SPACES):
        yield cells
        return
    line = grid.start.split("\n", row[0])[row[0] - 1].strip().lstrip("#% ")
    if '"' in line:
        yield [cell for cell in cells if cell]
    bracketed = re.findall(r"(?:[^\s(\[]+|(?=[(\[]))(?:\s*[(\[][^)\]]*[)\]]\S*?)*(?=\s|$)", line)
    pieces = [piece for piece in bracketed if piece]
    ways = [pieces, re.split(r"\s{2,}|\t", line), _phrases(pieces)]
    yield from sorted(ways, key=lambda names: sum(not _role(name) for name in names))


def _phrases(pieces: list[str]) -> list[str]:
    names, at = [], 0
    while at < len(pieces):
        longer = (n for n in range(5, 1, -1) if _is_phrase(pieces[at : at + n], n))
        length = next(longer, 1)
        names.append(" ".join(pieces[at : at + length]))
        at += length
    return names


def _is_phrase(pieces: list[str], length: int) -> bool:
    bracket_inside = any(headers.split(piece)[1] for piece in pieces[:-1])
    return len(pieces) == length and not bracket_inside and bool(_role(" ".join(pieces)))


def _fitted(
    names: list[str], data: list[Row], delimiter: str | None
) -> tuple[list[str], range] | None:
    """Names for all the data's columns, and the cells that make one time."""
    cells = data[0][1]
    extra = len(cells) - len(names)
    if extra == 0 or (extra < 0 and delimiter != SPACES and len(cells) > 1):
        return names, range(0)
    if extra < 0:
        return None
    for at, name in enumerate(names):
        time = cells[at : at + extra + 1]
        if _role(name) == headers.TIME and all(time) and stamp_text.is_stamp(" ".join(time)):
            return names, range(at, at + extra + 1)
    if all(_kind(cell) in ("blank", "text") for _, row in data for cell in row[len(names) :]):
        return (names + [""] * extra, range(0)) if delimiter != SPACES else None
    row_names = _role(names[0]) == headers.TIME and list(map(_kind, cells[:2])) == [
        "number",
        "stamp",
    ]
    return (["", *names], range(0)) if extra == 1 and row_names else None


def _with_groups(names: list[str], above: list[str]) -> list[str]:
    """Joins a row such as "Wind, , Wave" to the "Speed, Direction, Height" below it."""
    joined, group = [], ""
    for name, own in zip(names, [*above, *[""] * len(names)], strict=False):
        group = own.strip() or group
        whole = f"{group} {name}".strip() if name else own.strip()
        other = key(group) in ("swell", "windsea", "windwave", "windwaves", "model", "forecast")
        joined.append(whole if other or _role(whole) not in ("", _role(name)) else name)
    return joined


def _units(names: list[str], candidates: list[Row], grid: Grid) -> list[str]:
    for line, cells in candidates:
        stated = [cell.strip().lstrip("#").strip("()[] ") for cell in cells]
        if grid.delimiter == SPACES:
            stated = _spaced_units(names, cells)
        stated = (stated + [""] * len(names))[: len(names)]
        filled = [cell for cell in stated if cell]
        sure = sum(bool(units.is_unit(c) or zones.named_in(c) or stated_in(c)) for c in filled)
        beside_time = line and filled and not stated[0] and not any(map(_role, filled))
        if sure > (0 if line else len(filled) / 2) or beside_time:
            return ["" if numbers.is_blank(cell) and cell != "mm" else cell for cell in stated]
    return [""] * len(names)


def _spaced_units(names: list[str], cells: list[str]) -> list[str]:
    """Nothing marks an empty cell, so only the time's columns may lack a unit."""
    line = " ".join(cells).lstrip("#% ")
    stated = [each.strip("()[]") for each in re.findall(r"\([^)]*\)|\[[^\]]*\]|\S+", line)]
    lacking = len(names) - len(stated)
    if lacking >= 0 and all(
        _role(name) in (headers.TIME, *headers.PARTS) for name in names[:lacking]
    ):
        return [""] * lacking + stated
    return [
        line if any(map(units.is_unit, stated)) and _role(name) != headers.TIME else ""
        for name in names
    ]


def legibility(layout: Layout) -> tuple[tuple[bool, int, bool, bool], int]:
    """Ranks the readings of one file in several code pages."""
    stated = [*layout.units, *(each for name in layout.names for each in headers.split(name)[1])]
    return merit(layout), sum(map(units.is_unit, filter(None, stated)))


def are_units(cells: Sequence[str]) -> bool:
    return sum(units.is_unit(cell.strip("()[] ")) for cell in cells) > len(cells) / 2
