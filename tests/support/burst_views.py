"""Stations of simulated bursts, and what the burst views draw of them."""

import base64
import io

import numpy as np
import pandas as pd
from django.urls import reverse

from qc.simulate.bursts import Recording, Sea, table
from tests.support import dashboard
from tests.support.site import add_campaign, make_station

SEA = Sea(2.0, 9.0, direction=250, depth=20.0)
START = np.datetime64("2021-03-01T00:00")


def recording(hour=0, sea=SEA, **sampling):
    start = START + np.timedelta64(hour, "h")
    return Recording(sea, np.random.default_rng(hour), start, **sampling)


def station_of(bursts, options=None, **details):
    station = make_station(**{"depth": SEA.depth} | details)
    add_campaign(station, {"bursts.csv": table(bursts)}, **options or {})
    return station


def cards(client, query):
    """The cards of a view of the station, by their titles."""
    sections = dashboard.components(dashboard.panels(client, "harbour", query), "Section")
    found = (each["children"] for each in sections)
    return {dashboard.text(next(dashboard.components(c, "H2"))["children"]): c for c in found}


def traces(card, name, axis=None):
    drawn = [trace for figure in dashboard.figures(card) for trace in figure["data"]]
    return [t for t in drawn if t.get("name") == name and axis in (None, t.get("yaxis"))]


def numbers(values):
    """Plotly writes an array as a list, or as its bytes."""
    if isinstance(values, dict):
        return np.frombuffer(base64.b64decode(values["bdata"]), values["dtype"]).astype(float)
    return np.array(values, float)


def points(card, name, axis=None):
    (trace,) = traces(card, name, axis)
    return numbers(trace["x"]), numbers(trace["y"])


def heights(card, name):
    (trace,) = traces(card, name)
    return numbers(trace["y"])


def links(card):
    return {dashboard.text(a["children"]): a["href"][1:] for a in dashboard.components(card, "A")}


def downloaded(client, view, name, query=""):
    address = reverse("dashboard:table", args=["harbour", view, name])
    response = client.get(f"{address}?{query}")
    assert response.status_code == 200
    return pd.read_csv(io.BytesIO(response.content))
