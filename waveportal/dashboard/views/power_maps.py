"""Wave power over the planes of the triple diagrams."""

from functools import partial
from typing import Any

from forecasting.triple_diagram import Study, tables
from qc.waves.power import DEFAULT_PERIOD_RATIO
from waveportal.dashboard import components as ui
from waveportal.dashboard.context import Context
from waveportal.dashboard.fitted import wind_maps, wind_skill
from waveportal.dashboard.fitted.wind_study import once_fitted, status
from waveportal.dashboard.view import View
from waveportal.fits.kinds.triple_diagram import KIND

_CARDS = (wind_maps.maps, wind_maps.sections, wind_maps.uncertainty, wind_skill.against_observed)


def _summary(context: Context, study: Study) -> list[Any]:
    assumed = study.period_ratio == DEFAULT_PERIOD_RATIO
    method = (
        "Power per metre of wave crest in deep water, P = ρg²Hs²Te / 64π, from the maps of Hs and "
        f"Tz. The energy period Te is {study.period_ratio:.2f} Tz, "
        f"{'by the usual assumption' if assumed else 'as measured at this station'}."
    )
    tiles = wind_skill.headline(study, ("power",))
    return [
        ui.stats(tiles) if tiles else None,
        ui.note(f"{method} {tables.basis(study)}"),
        *map(ui.notice, study.notes),
    ]


VIEW = View(
    "Power maps",
    75,
    KIND.applies,
    (
        status,
        once_fitted(_summary),
        *(once_fitted(partial(card, variable="power")) for card in _CARDS),
    ),
    dated=False,
)
