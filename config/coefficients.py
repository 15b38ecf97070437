"""Sets of SST equations: the published ones, or a user's file."""

from datetime import date
from functools import cache
from pathlib import Path
from typing import Any, Self

from pydantic import model_validator

from config.documents import DATA_DIR, Model, read_yaml, validate
from config.errors import SettingsError
from sst_algorithms.equations import Equation
from sst_algorithms.flags import Algorithm

CHANNELS = {
    Algorithm.SPLIT_WINDOW_DAY: {4, 5},
    Algorithm.SPLIT_WINDOW_NIGHT: {4, 5},
    Algorithm.TRIPLE_WINDOW: {3, 4, 5},
    Algorithm.DUAL_WINDOW: {3, 4},
    Algorithm.SINGLE_CHANNEL: {4},
}


class Fit(Model):
    """How a set was made. Each equation has its own counts and statistics."""

    satellite: str | None = None
    first_day: date | None = None
    last_day: date | None = None
    form: str
    truth: str
    matchups: int
    replaces: str | None = None
    verdicts: dict[str, str]


class CoefficientSet(Model):
    name: str = "unnamed"
    split_window_day: Equation | None = None
    split_window_night: Equation | None = None
    triple_window: Equation | None = None
    dual_window: Equation | None = None
    single_channel: Equation | None = None
    fit: Fit | None = None

    def document(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_none=True, exclude_defaults=True)

    @property
    def equations(self) -> dict[Algorithm, Equation]:
        return {kind: equation for kind in CHANNELS if (equation := getattr(self, kind.name.lower()))}

    @property
    def serving(self) -> dict[Algorithm, Equation]:
        """To judge it by: in a set with no equation for the night, the day's split window serves then too."""
        own = self.equations
        if set(own) - {Algorithm.SINGLE_CHANNEL} == {Algorithm.SPLIT_WINDOW_DAY}:
            own[Algorithm.SPLIT_WINDOW_NIGHT] = own[Algorithm.SPLIT_WINDOW_DAY]
        return own

    @model_validator(mode="after")
    def _check_channels(self) -> Self:
        if not self.equations:
            raise ValueError("the set has no equation")
        for kind, equation in self.equations.items():
            if equation.channels != CHANNELS[kind]:
                raise ValueError(f"{kind.name.lower()} must use channels {sorted(CHANNELS[kind])}, and no others")
        return self


@cache
def published_sets() -> dict[str, CoefficientSet]:
    path = DATA_DIR / "coefficients.yaml"
    return {name: validate(CoefficientSet, {"name": name, **body}, str(path)) for name, body in read_yaml(path).items()}


def packaged_or_given(chosen: object) -> object:
    """For events. Never a file: the log must mean the same on every machine."""
    if isinstance(chosen, str) and chosen not in published_sets():
        raise ValueError(f"must be the equations themselves, or one of {', '.join(published_sets())}")
    return published_sets()[chosen] if isinstance(chosen, str) else chosen


def load_coefficients(name_or_file: str) -> CoefficientSet:
    if name_or_file.lower() in published_sets():
        return published_sets()[name_or_file.lower()]
    path = Path(name_or_file)
    if not path.is_file():
        raise SettingsError(f"coefficients: {name_or_file} is neither a file nor one of {', '.join(published_sets())}")
    return validate(CoefficientSet, {"name": path.stem, **read_yaml(path)}, str(path))
