"""Brings a station's series in line with its parts, rebuilding only the years that changed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from waveportal.archive import files, summary
from waveportal.archive.chunks import Year
from waveportal.archive.models import Audience, Series
from waveportal.campaigns.models import Part
from waveportal.fits.services import refit
from waveportal.jobs.models import Job
from waveportal.jobs.queue import enqueue_once
from waveportal.jobs.runner import Run
from waveportal.stations.models import Station

Chunks = dict[str, dict[str, Any]]


@dataclass(frozen=True)
class Prepared:
    """Series whose files are written, but which nobody sees yet."""

    station: Station
    chunks: dict[str, Chunks]
    campaigns: dict[str, list[int]]

    def switch(self) -> None:
        """Call this in the transaction that ends the job."""
        summary.lock(self.station)
        before = _files_of([series.chunks for series in self.station.series.all()])
        for audience, chunks in self.chunks.items():
            series, _ = Series.objects.get_or_create(station=self.station, audience=audience)
            series.chunks, series.campaigns = chunks, self.campaigns[audience]
            summary.refresh(self.station, series)
        after = _files_of(list(self.chunks.values()))
        files.keep(after - before)
        files.retire(before - after)
        refit(self.station)


def series_lock(station: Station) -> str:
    return f"series {station.pk}"


def request_rebuild(station: Station) -> Job:
    return enqueue_once("rebuild", payload={}, station=station, lock=series_lock(station))


def live_parts(station: Station) -> QuerySet[Part]:
    return Part.objects.filter(batch__campaign__station=station, pending=None)


def work(run: Run) -> None:
    prepared = prepare(run.job.station, live_parts(run.job.station), run.progress)
    with run.committing():
        prepared.switch()


def prepare(
    station: Station, parts: QuerySet[Part], progress: Callable[[float, str], None]
) -> Prepared:
    """Run this under the station's `series_lock`."""
    # Among equal sources the later part wins, and this order does not depend on the workers.
    ordered = list(parts.select_related("batch__campaign").order_by("batch", "pk"))
    published = [part for part in ordered if part.batch.campaign.published]
    parts_of: dict[str, list[Part]] = {Audience.STAFF: ordered, Audience.PUBLIC: published}
    years = {audience: _years(each, station) for audience, each in parts_of.items()}

    built: dict[str, dict[str, Any] | None] = {
        chunk["signature"]: chunk for s in station.series.all() for chunk in s.chunks.values()
    }
    due = {y.signature: y for each in years.values() for y in each if y.signature not in built}
    for done, (signature, year) in enumerate(due.items()):
        progress(done / len(due), f"Checking the records of {year.year}")
        built[signature] = year.build(station)
    return Prepared(
        station,
        {
            a: {str(y.year): c for y in each if (c := built[y.signature])}
            for a, each in years.items()
        },
        {a: sorted({part.batch.campaign_id for part in each}) for a, each in parts_of.items()},
    )


def _years(parts: Sequence[Part], station: Station) -> list[Year]:
    settings = station.settings()
    return [Year(y, parts, settings) for y in sorted({y for part in parts for y in part.years})]


def _files_of(series: Sequence[Chunks]) -> set[str]:
    return {chunk["file"] for chunks in series for chunk in chunks.values()}
