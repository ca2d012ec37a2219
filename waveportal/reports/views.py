"""The printable report of a station over a period."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from waveportal.stations.access import archive_for


def report(request: HttpRequest, slug: str) -> HttpResponse:
    archive = archive_for(request.user, slug)
    return render(request, "reports/report.html", {"station": archive.station})
