"""Waves from wind by kriging, after Özger & Şen's triple diagram method."""

from forecasting.triple_diagram.forecast import Forecast, Forecaster
from forecasting.triple_diagram.options import Options
from forecasting.triple_diagram.study import Study, fit

__all__ = ["Forecast", "Forecaster", "Options", "Study", "fit"]
