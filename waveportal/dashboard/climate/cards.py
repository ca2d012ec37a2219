"""Exhibits as dashboard cards."""

from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from forecasting.climate.statistic import Statistic
from waveportal.dashboard import components as ui
from waveportal.dashboard.climate.exhibit import Exhibit, decimals


def card(exhibit: Exhibit, *more: Any, download: Any = None) -> Component:
    chart = ui.chart(exhibit.figure, exhibit.title)
    return ui.card(exhibit.title, chart, ui.note(exhibit.caption), *more, actions=[download])


def table(frame: pd.DataFrame, label: str) -> Component:
    return ui.table(frame, label, decimals(frame))


def folded_table(frame: pd.DataFrame, label: str) -> Component:
    return html.Details([html.Summary("Show the numbers"), table(frame, label)])


def warnings(statistic: Statistic) -> list[Component]:
    return [ui.notice(text, "warning") for text in statistic.warnings]
