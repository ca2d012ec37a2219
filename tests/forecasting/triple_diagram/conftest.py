import pandas as pd
import pytest

from forecasting.shoreline import fetch_at
from forecasting.triple_diagram import fit
from forecasting.triple_diagram.simulate import simulated_lake


@pytest.fixture(scope="session")
def fetch():
    return fetch_at(None, None, table=[[0, 20], [90, 90], [180, 20], [270, 160]])


@pytest.fixture(scope="session")
def lake(fetch):
    """A simulated lake from March to September."""
    return simulated_lake(pd.date_range("2021-03-01", "2021-09-30", freq="h"), fetch)


@pytest.fixture(scope="session")
def lake_fit(lake, fetch):
    return fit(lake, fetch, anemometer_height=10, test_from=pd.Timestamp("2021-08-01"))
