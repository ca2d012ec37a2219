"""One record's spectrum, against frequency and on the compass."""

from collections.abc import Mapping

import numpy as np

from qc.data import COEFFICIENTS, Floats, Spectra
from qc.waves.directions import distribution
from waveportal.figures import theme
from waveportal.figures.theme import Figure

_STEP = 7.5
_SHOWN_ENERGY = 0.98
_FAINTEST = 0.005
# A narrow swell would otherwise leave a broad wind sea of equal height almost white.
_DARKENING_EARLY = [[place**2, colour] for place, colour in theme.SEQUENTIAL]


def frequency_spectra(spectra: Mapping[str, Spectra]) -> Figure:
    """S(f) of the first row of each, by its name in the legend."""
    traces = [
        {
            "x": each.frequency,
            "y": each.density[0],
            "name": name,
            "mode": "lines",
            "line": {"width": 2, "dash": "dash" if place else "solid"},
            "fill": "tozeroy" if len(spectra) == 1 else "none",
            "fillcolor": "#0072b222",
            "hovertemplate": "%{x:.3f} Hz<br>%{y:.3g} m²/Hz<extra></extra>",
        }
        for place, (name, each) in enumerate(spectra.items())
    ]
    top = max(1.5 * highest_frequency(each) for each in spectra.values())
    top = min(top, max(float(each.frequency[-1]) for each in spectra.values()))
    return theme.figure(
        traces,
        xaxis=theme.axis("Frequency (Hz)", range=[0, top]),
        yaxis=theme.axis("S(f) (m²/Hz)", rangemode="tozero"),
        showlegend=len(spectra) > 1,
    )


def highest_frequency(spectrum: Spectra) -> float:
    """The frequency below which nearly all the first row's energy lies."""
    energy = np.cumsum(np.nan_to_num(spectrum.density[0]) * spectrum.bandwidth)
    band = np.searchsorted(energy, _SHOWN_ENERGY * energy[-1]) if energy[-1] > 0 else -1
    return float(spectrum.frequency[band] + spectrum.bandwidth[band] / 2)


def directional_density(spectrum: Spectra, method: str = "mem") -> tuple[Floats, Floats]:
    """Bearings (°), and S(f, θ) of the first row in m²/Hz/rad."""
    bearings = np.arange(0, 360, _STEP)
    a1, b1, a2, b2 = (getattr(spectrum, name)[0] for name in COEFFICIENTS)
    spreading = distribution(a1, b1, a2, b2, bearings, method)
    return bearings, np.nan_to_num(spectrum.density[0])[:, None] * spreading


def polar_spectrum(
    spectrum: Spectra, method: str = "mem", peak: float | None = None, reach: float | None = None
) -> Figure:
    """S(f, θ) of the first row. To compare two, give both one `peak` density and `reach` (Hz)."""
    bearings, density = directional_density(spectrum, method)
    peak = peak or float(density.max()) or 1.0
    reach = reach or highest_frequency(spectrum)
    shown = (density > _FAINTEST * peak) & (spectrum.frequency <= reach)[:, None]
    band, cell = np.nonzero(shown)
    frequency, width = spectrum.frequency[band], spectrum.bandwidth[band]
    marker = {
        "color": density[shown],
        "colorscale": _DARKENING_EARLY,
        "cmin": 0,
        "cmax": peak,
        "colorbar": theme.colour_bar("S(f, θ) (m²/Hz/rad)", len=0.85),
        "line": {"width": 0},
    }
    cells = {
        "type": "barpolar",
        "base": frequency - width / 2,
        "r": width,
        "theta": bearings[cell],
        "width": _STEP,
        "marker": marker,
        "customdata": frequency,
        "hovertemplate": "From %{theta}, %{customdata:.3f} Hz<br>%{marker.color:.3g} m²/Hz/rad"
        "<extra></extra>",
    }
    rings = {"range": [0, reach], "ticksuffix": " Hz", "nticks": 4, "tickfont": {"size": 10}}
    rings |= {"gridcolor": "#8393a155", "showline": False, "angle": 90, "tickangle": 90}
    polar = {"angularaxis": theme.COMPASS, "radialaxis": rings, "barmode": "overlay", "bargap": 0}
    return theme.figure([cells], polar=polar, margin={"l": 30, "r": 10, "t": 30, "b": 30})
