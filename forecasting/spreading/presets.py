"""Published coefficients, by model and name.

The Strait of Hormuz sets are the shape coefficients of Gharangian, Shafieefar and Panahi's tables
7 to 12. Their fitted normalising constants are left out, since D must integrate to 1.
"""

from forecasting.spreading.models import MODELS, Coefficients

LABELS = {
    "standard": "Standard",
    "swell-25": "Standard, steep swell",
    "swell-75": "Standard, long swell",
    "hormuz": "Hormuz",
    "hormuz-nw": "Hormuz, storms from NW",
    "hormuz-w": "Hormuz, storms from W",
    "hormuz-sw": "Hormuz, storms from SW",
    "hormuz-se": "Hormuz, storms from SE",
}


def _cosine(a: float, b: float, c: float) -> Coefficients:
    return {"a": a, "b": b, "c": c}


def _poisson(c: float, e: float) -> Coefficients:
    return {"b": 0.9, "c": c, "d": 0.9, "e": e}


def _hyperbolic(h: float, g: float) -> Coefficients:
    """One power law at every frequency."""
    return {"b": h, "c": g, "d": h, "e": g, "h": h, "g": g}


PRESETS: dict[str, dict[str, Coefficients]] = {
    "cosine": {
        "standard": MODELS["cosine"].standard,
        "swell-25": _cosine(25.0, 5.0, -2.5),
        "swell-75": _cosine(75.0, 5.0, -2.5),
        "hormuz": _cosine(12.0, 5.0, -3.0),
        "hormuz-nw": _cosine(14.0, 5.0, -3.0),
        "hormuz-w": _cosine(12.0, 5.5, -3.0),
        "hormuz-sw": _cosine(12.0, 5.0, -3.0),
        "hormuz-se": _cosine(10.0, 4.3, -3.0),
    },
    "poisson": {
        "standard": MODELS["poisson"].standard,
        "hormuz": _poisson(3.0, -0.38),
        "hormuz-nw": _poisson(3.12, -0.42),
        "hormuz-w": _poisson(3.05, -0.46),
        "hormuz-sw": _poisson(3.05, -0.46),
        "hormuz-se": _poisson(3.05, -0.46),
    },
    "hyperbolic": {
        "standard": MODELS["hyperbolic"].standard,
        "hormuz": _hyperbolic(1.30, 0.12),
        "hormuz-nw": _hyperbolic(1.37, 0.10),
        "hormuz-w": _hyperbolic(1.37, 0.10),
        "hormuz-sw": _hyperbolic(1.37, 0.10),
        "hormuz-se": _hyperbolic(1.37, 0.10),
    },
}
