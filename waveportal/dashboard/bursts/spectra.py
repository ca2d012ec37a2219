"""A burst's spectra, each beside the one that it is judged by, and its histogram."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from qc.bursts import Inspection
from qc.data import COEFFICIENTS, Spectra
from waveportal.dashboard import components as ui
from waveportal.dashboard.bursts.choice import chosen_time, inspected
from waveportal.dashboard.bursts.results import hidden, record_at
from waveportal.dashboard.context import Context
from waveportal.dashboard.record import METHODS
from waveportal.figures import spectra as figures
from waveportal.figures.bursts import steps

_OURS, _OWN, _MODEL = "From the samples", "The instrument's own", "Autoregressive"


def spectra(context: Context) -> list[Component | None]:
    time = chosen_time(context)
    if time is None or (found := inspected(context, time)) is None:
        return []
    record = record_at(context, time)
    if hidden(context, record, "hs"):
        note = ui.note("The spectra of a failed burst are hidden with its values.")
        return [ui.columns(ui.card("Spectrum", note), _histogram(found))]
    if hidden(context, record, "dir_peak"):
        note = ui.note("The directions of this burst failed, and are hidden.")
        directions: Component | None = ui.card("Directional spectrum", note)
    else:
        directions = _directional(context, found)
    return [directions, ui.columns(_density(context, found), _agreement(found), _histogram(found))]


def spectrum_table(context: Context) -> pd.DataFrame:
    """The spectra one under another, since their bands differ."""
    frames = [pd.DataFrame(columns=["spectrum", "frequency", "bandwidth", "density"])]
    time = chosen_time(context)
    found = inspected(context, time)
    if time is None or found is None or hidden(context, record := record_at(context, time), "hs"):
        return frames[0]
    names = ("density", *(() if hidden(context, record, "dir_peak") else COEFFICIENTS))
    kinds = {
        "analysed": found.spectrum,
        "raw": found.raw_spectrum,
        "instrument": found.instrument_spectrum,
        "autoregressive": found.autoregressive_spectrum,
    }
    for kind, each in _with_energy(kinds).items():
        bands = {"spectrum": kind, "frequency": each.frequency, "bandwidth": each.bandwidth}
        values = {n: rows[0] for n in names if (rows := getattr(each, n)) is not None}
        frames.append(pd.DataFrame(bands | values))
    return pd.concat(frames[1:] or frames)


def _with_energy(named: Mapping[str, Spectra | None]) -> dict[str, Spectra]:
    return {name: s for name, s in named.items() if s is not None and (s.density > 0).any()}


def _compared(found: Inspection) -> dict[str, Spectra]:
    if found.raw_spectrum is not None:
        return _with_energy({"Corrected for tilt": found.spectrum, "Raw": found.raw_spectrum})
    return _with_energy({_OURS: found.spectrum, _OWN: found.instrument_spectrum})


def _directional(context: Context, found: Inspection) -> Component | None:
    shown = {n: s for n, s in _compared(found).items() if s.a1 is not None}
    if not (shown := {n: s for n, s in shown.items() if np.isfinite(s.a1).any()}):
        return None
    method = context.choice("method", METHODS)
    peak = max(float(figures.directional_density(s, method)[1].max()) for s in shown.values())
    reach = max(map(figures.highest_frequency, shown.values()))
    charts = []
    for name, spectrum in shown.items():
        polar = figures.polar_spectrum(spectrum, method, peak, reach)
        chart = ui.chart(polar, f"{name}: energy by frequency and direction")
        charts.append(html.Div([html.H3(name), chart]) if len(shown) > 1 else chart)
    return ui.card(
        "Directional spectra" if len(shown) > 1 else "Directional spectrum",
        ui.columns(*charts),
        about="Where the waves come from." + (" Both are on one scale." if len(shown) > 1 else ""),
        actions=[ui.controls(ui.select("method", "Estimate", METHODS, method))],
    )


def _density(context: Context, found: Inspection) -> Component | None:
    """With nothing else to compare it with, the spectrum is drawn beside its model."""
    if not (shown := _compared(found)):
        return None
    about = "Hs is four times the root of the area under the solid line."
    if found.instrument_spectrum is None:
        shown |= _with_energy({_MODEL: found.autoregressive_spectrum})
        about += " The instrument sent no spectrum of its own, so check S1 does not run."
    chart = ui.chart(figures.frequency_spectra(shown), "Energy against frequency")
    link = ui.download(context, "burst", "spectrum")
    return ui.card("Spectrum", chart, about=about, actions=[link])


def _agreement(found: Inspection) -> Component | None:
    shown = _with_energy({_OWN: found.instrument_spectrum, _MODEL: found.autoregressive_spectrum})
    if len(shown) < 2:
        return None
    return ui.card(
        "The instrument's spectrum",
        ui.chart(figures.frequency_spectra(shown), "The instrument's and the modelled spectrum"),
        about="Check S1 compares it with an autoregressive estimate from the same burst's heave.",
    )


def _histogram(found: Inspection) -> Component | None:
    if found.histogram is None:
        return None
    return ui.card(
        "Distribution of the elevation",
        ui.chart(steps.histogram(found.histogram), "Histogram against the normal curve"),
        about="A sea's elevation is close to normal. Check T5 measures the difference.",
    )
