"""Equations for the layers from a base of stations, each period's tried on the next (Phillips 1981, section 2)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import MS_PER_DAY, Array, check_positive
from sst_algorithms.regression import least_squares, robust_fit, screening_order
from sst_algorithms.soundings.boxes import PREDICTORS, SLANT
from sst_algorithms.soundings.collocation import CONTINENT, ISLAND, SHIP, Collocations
from sst_algorithms.soundings.layers import LAYERS
from sst_algorithms.soundings.scores import Score, gain_kept, is_clear_gain, rms, score_layers

# The sites of each base, and the predictors that it does without. MSU 1 is 30 to 40 K warmer over land: left in, it
# would bury the difference in climate that the comparison is there to show.
BASES = {
    "maritime": ((SHIP, ISLAND), ()),
    "no-ships": ((ISLAND,), ()),
    "no-sst": ((SHIP, ISLAND), ("sst",)),
    "continental": ((CONTINENT,), ("sst", "msu1")),
}


@dataclass(frozen=True)
class FitLimits:
    """Explained, with their sources, in soundings.yaml."""

    cloudy_below: float
    clear_above: float
    period_days: int
    screening_periods: int
    least_predictors: int
    gross_error_k: float
    least_collocations: int
    south_deg: float
    north_deg: float

    def __post_init__(self) -> None:
        check_positive(self, "period_days", "screening_periods", "least_predictors", "gross_error_k")
        if self.least_collocations < 2 * len(PREDICTORS):
            raise ValueError(f"least_collocations must be at least {2 * len(PREDICTORS)}")
        if self.cloudy_below > self.clear_above:
            raise ValueError("cloudy_below must not be above clear_above")
        if not -90 <= self.south_deg < self.north_deg <= 90:
            raise ValueError("south_deg must be below north_deg, both from -90 to 90")


@dataclass(frozen=True)
class Equation:
    """The terms are in the order in which screening chose them."""

    constant_k: float
    terms: dict[str, float]
    count: int  # of the collocations that it rests on
    periods_back: int  # 0 if they are of the last period

    def __post_init__(self) -> None:
        if not self.terms or not set(self.terms) <= set(PREDICTORS):
            raise ValueError(f"terms must be some of {', '.join(PREDICTORS)}")

    def apply(self, predictors: Array) -> Array:
        return self.constant_k + predictors[:, _places(list(self.terms))] @ np.array(list(self.terms.values()))


@dataclass(frozen=True)
class BaseFit:
    """By layer; one with too few collocations is absent. The scores are always those at the maritime stations."""

    south_deg: float
    north_deg: float
    equations: dict[str, Equation]
    scores: dict[str, Score]


@dataclass(frozen=True)
class Comparison:
    bases: dict[str, BaseFit]
    gain_kept_without_ships: dict[str, float | None]


def _places(names: Sequence[str]) -> list[int]:
    return [PREDICTORS.index(name) for name in names]


def _design(predictors: Array, names: Sequence[str]) -> Array:
    return np.column_stack([np.ones(len(predictors)), predictors[:, _places(names)]])


def periods_back(time_ms: Array, period_days: int) -> Array:
    """Counted from the last day, so that the period that gives the final equations is a whole one."""
    days = time_ms // MS_PER_DAY
    return (days.max() - days) // period_days


def _fit_layer(
    predictors: Array, truth_k: Array, period: Array, own: Array, names: Sequence[str], limits: FitLimits
) -> tuple[Equation, Array] | None:
    """The latest equation, and each row as the period before it retrieves it. Only `own` rows have a say."""
    own = own & np.isfinite(truth_k) & np.isfinite(predictors[:, _places(names)]).all(axis=1)
    training = {}
    for back in np.unique(period[own])[::-1].tolist():
        if len(rows := np.flatnonzero(own & (period == back))) >= limits.least_collocations:
            design = _design(predictors[rows], names)
            misfit_k = truth_k[rows] - design @ robust_fit(design, truth_k[rows], np.ones(len(rows)))[0]
            training[back] = rows[np.abs(misfit_k) <= limits.gross_error_k]
    if not (tried := [back for back in training if (own & (period == back - 1)).any()]):
        return None
    early = np.concatenate([training[back] for back in tried[: limits.screening_periods]])
    columns = dict(zip(names, predictors[early][:, _places(names)].T, strict=True))
    order = screening_order(columns, [SLANT], truth_k[early], np.ones(len(early)))

    def equation(back: int, chosen: Sequence[str]) -> Equation:
        rows = training[back]
        constant, *slopes = least_squares(_design(predictors[rows], chosen), truth_k[rows], np.ones(len(rows))).tolist()
        return Equation(constant, dict(zip(chosen, slopes, strict=True)), len(rows), back)

    def hindcast_k(chosen: Sequence[str]) -> Array:
        result = np.full(len(truth_k), np.nan)
        for back in tried:
            result[period == back - 1] = equation(back, chosen).apply(predictors[period == back - 1])
        return result

    judged = own & np.isin(period + 1, tried)
    sizes = range(min(1 + limits.least_predictors, len(order)), len(order) + 1)
    best = min((order[:size] for size in sizes), key=lambda chosen: rms((hindcast_k(chosen) - truth_k)[judged]))
    return equation(min(training), best), hindcast_k(best)


def compare_bases(table: Collocations, period: Array, limits: FitLimits) -> Comparison:
    """For collocations of one satellite and sky. A base that gives no equation is absent."""
    bases, errors_k, at_sea = {}, {}, table.site != CONTINENT
    for name, (sites, without) in BASES.items():
        own, names = np.isin(table.site, sites), [each for each in PREDICTORS if each not in without]
        equations, retrieved_k = {}, np.full(table.layers_k.shape, np.nan)
        for place, layer in enumerate(LAYERS):
            if fitted := _fit_layer(table.predictors, table.layers_k[:, place], period, own, names, limits):
                equations[layer], retrieved_k[:, place] = fitted
        errors_k[name] = (retrieved_k - table.layers_k)[at_sea]
        if equations:
            scores = zip(LAYERS, score_layers(retrieved_k[at_sea], table.layers_k[at_sea]), strict=True)
            belt = float(table.lat_deg[own].min()), float(table.lat_deg[own].max())
            bases[name] = BaseFit(*belt, equations, {layer: score for layer, score in scores if score})
    # The continental base stands for NESS's operation. All three are judged on the same rows.
    kept, trio = {}, np.stack([errors_k[name] for name in ("continental", "maritime", "no-ships")])
    for place, layer in enumerate(LAYERS):
        if (shared := np.isfinite(trio[..., place]).all(axis=0)).any():
            own_k = trio[:, shared, place]
            kept[layer] = gain_kept(*map(rms, own_k)) if is_clear_gain(own_k[0], own_k[1]) else None
    return Comparison(bases, kept)


def retrieve_layers_k(equations: Mapping[str, Equation], predictors: Array) -> Array:
    """(row, LAYERS); NaN for a layer that has no equation."""
    absent = np.full(len(predictors), np.nan)
    return np.column_stack([equations[layer].apply(predictors) if layer in equations else absent for layer in LAYERS])
