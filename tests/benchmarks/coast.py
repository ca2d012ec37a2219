"""A coast of simulated stations with ten years of half-hourly wind and directional spectra each."""

import io
import zipfile

import pandas as pd

from forecasting.shoreline import fetch_at
from forecasting.triple_diagram.simulate import simulated_lake
from qc.simulate.ndbc_files import spectra_files, stdmet
from qc.simulate.spectra import jonswap

STATIONS = 50
PLACE = (43.621, -77.406)


def decade():
    time = pd.date_range("2015", "2025", freq="30min", inclusive="left")
    lake = simulated_lake(time, fetch_at(*PLACE), seed=1)
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as out:
        for year, records in lake.groupby(lake.index.year):
            sea = records[["hs", "tp", "wind_dir"]].dropna().query("hs > 0 and tp > 0")
            files = spectra_files(jonswap(sea.index, *sea.to_numpy().T))
            for name, content in (files | {f"wind{year}.txt": stdmet(records)}).items():
                out.writestr(name, content)
    return buffer.getvalue()


def multiply(slug):
    """In the site's shell: copies a station with its files, which saves fitting fifty models."""
    from django.core.files.storage import default_storage
    from django.utils import timezone

    from waveportal.stations.models import Station

    def copy(name):
        with default_storage.open(name) as file:
            return default_storage.save(f"copies/{number}/{name}", file)

    original = Station.objects.get(slug=slug)
    for number in range(STATIONS):
        place = {"lat": 43.4 + number % 5 / 10, "lon": -79 + number / 20, "anemometer_height": 10}
        station = Station.objects.create(slug=f"s{number}", name=number, public=True, **place)
        station.work_limits.create(name="Dredging", hs=1.2, wind_speed=12, hours=8)
        campaigns = [station.campaigns.create(name="Decade", published=timezone.now()).pk]
        series = original.series.get(audience="staff")
        series.chunks = {y: c | {"file": copy(c["file"])} for y, c in series.chunks.items()}
        fits = list(original.fits.filter(audience="staff").exclude(file=""))
        assert len(fits) == 2
        for fit in fits:
            fit.file = copy(fit.file)
        for row in (series, *fits):
            row.pk, row.station, row.audience, row.campaigns = None, station, "public", campaigns
            row.save()
