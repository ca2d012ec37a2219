"""The stored fit of waves from wind, as the objects that made it."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from forecasting.triple_diagram import Forecaster, Study, storage
from waveportal.fits.services import Fitted

KIND_NAME = "triple_diagram"


@dataclass(frozen=True)
class _Stored:
    kind: type
    key: str
    data: Any = field(compare=False)


def study_of(fit: Fitted) -> Study | None:
    """It is shared between requests: do not change it."""
    return _loaded(_Stored(Study, fit.key, fit.result["study"])) if fit.result else None


def forecaster_of(fit: Fitted) -> Forecaster | None:
    return _loaded(_Stored(Forecaster, fit.key, fit.result["forecaster"])) if fit.result else None


@lru_cache(maxsize=6)
def _loaded(stored: _Stored) -> Any:
    return storage.load(stored.kind, stored.data)
