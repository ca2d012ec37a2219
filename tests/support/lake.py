"""A station on a simulated lake, with its model of waves from wind."""

import pandas as pd

from forecasting.shoreline import fetch_at
from forecasting.triple_diagram.simulate import simulated_lake
from tests.support.site import add_campaign, make_station

ONTARIO = {"lat": 43.621, "lon": -77.406}
FETCH_TABLE = [[0, 10], [90, 40], [180, 10], [270, 80]]


def lake_records():
    times = pd.date_range("2021-04-01", "2021-04-30", freq="h")
    return simulated_lake(times, fetch_at(None, None, table=FETCH_TABLE))


def add_lake(records=None, **details):
    defaults = {**ONTARIO, "anemometer_height": 10, "fetch_table": FETCH_TABLE}
    station = make_station("lake", **defaults | details)
    records = lake_records() if records is None else records
    add_campaign(station, {"simulated.csv": records.to_csv()}, fits=True)
    return station
