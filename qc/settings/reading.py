"""Settings that say how a file is to be read."""

from dataclasses import dataclass

from qc.settings.option import option


@dataclass(frozen=True, kw_only=True)
class ReadingSettings:
    timezone: str | None = option(
        None, "Time zone of the file", "For times that name no zone.", kind=str, metavar="ZONE"
    )
    columns: dict[str, str] = option(
        {},
        "Columns",
        "Says which variable a column holds.",
        kind=dict,
        flag="--column",
        metavar="HEADER=VARIABLE",
    )
