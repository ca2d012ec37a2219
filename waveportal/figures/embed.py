"""Puts a figure on a page outside Dash: see templates/figures/figure.html."""

from typing import Any

import numpy as np
import orjson
from django.utils.safestring import mark_safe

from waveportal.figures.theme import CONFIG, Figure


def embedded(figure: Figure) -> dict[str, Any]:
    options = orjson.OPT_SERIALIZE_NUMPY
    text = orjson.dumps(figure | {"config": CONFIG}, np.ndarray.tolist, options).decode()
    return {"json": mark_safe(text.replace("<", "\\u003c")), "height": figure["layout"]["height"]}
