"""The general reader, for any table of records or of burst samples."""

import hashlib
import io
from collections.abc import Iterator, Sequence

import pandas as pd

from qc.data import TIME_DTYPE, Burst
from qc.errors import ReadError
from qc.readers import text
from qc.readers.assemble import table_of
from qc.readers.format import File, Format, Reading
from qc.readers.source import Source
from qc.settings import Settings
from qc.variables import CHANNELS, VARIABLES


def fingerprint(source: Source) -> str:
    """A key that files of the same layout share."""
    header = next(text.blocks(source), "").partition("\n")[0]
    return hashlib.sha256(header.encode()).hexdigest()[:16]


def _read(files: Sequence[File], settings: Settings) -> Iterator[Reading]:
    (file,) = files
    frame = pd.read_csv(io.StringIO(text.read_text(file.source)))
    if "time" not in frame:
        raise ReadError(file.source.name, "no column holds the time")
    stamps = pd.to_datetime(frame.pop("time"), format="ISO8601", utc=True, errors="coerce")
    time = stamps.dt.tz_localize(None).to_numpy(TIME_DTYPE)
    if set(frame) <= set(CHANNELS):
        rate = 1000 / pd.Series(time.astype("int64")).diff().median()
        file.report.rows_read += len(frame)
        yield Burst(time[0], rate, {name: frame[name].to_numpy(float) for name in frame})
    else:
        file.report.unused_columns += [name for name in frame if name not in VARIABLES]
        yield table_of(file, time, dict(frame.items()))


FORMAT = Format("Table", lambda source, head: True, _read)
