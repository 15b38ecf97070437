"""Each form of equation, fitted to matchups with the one engine."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sst_algorithms.arrays import Array
from sst_algorithms.equations import (
    TERMS,
    CrossProduct,
    Equation,
    Gamma,
    Linear,
    Predictors,
    Stratum,
    Zone,
    triple_gamma,
)
from sst_algorithms.flags import Algorithm
from sst_algorithms.matchups import Matchups
from sst_algorithms.operation import MEAN_SST_K, Attenuation, Discriminant
from sst_algorithms.regression import Prior, robust_fit, screening_order

DIFFERENCE = {
    Algorithm.SPLIT_WINDOW_DAY: "split",
    Algorithm.SPLIT_WINDOW_NIGHT: "split",
    Algorithm.TRIPLE_WINDOW: "triple",
    Algorithm.DUAL_WINDOW: "dual",
}
GAMMA_FLOORS = {"split": 1.0, "dual": 0.5}  # Walton 1988, section 4
# Ours: rows for each coefficient; and what the old equation's shape and a stratum's zero are worth, in matchups.
ROWS_A_TERM, SHAPE_WEIGHT, STRATUM_WEIGHT = 6, 1.0, 5.0


@dataclass(frozen=True)
class Sample:
    matchups: Matchups
    truth_k: Array
    weights: Array


def _column(name: str, predictors: Predictors) -> Array:
    return TERMS[name][1](predictors)


def _design(names: Sequence[str], predictors: Predictors) -> Array:
    return np.column_stack([np.ones(len(predictors.t4_k)), *(_column(name, predictors) for name in names)])


def _linear(names: Sequence[str], coefficients: Array) -> Linear:
    constant, *slopes = np.round(coefficients, 8).tolist()
    return Linear(dict(zip(names, slopes, strict=True)), constant)


def _equation(linear: Linear, *products: CrossProduct) -> Equation:
    return Equation(linear.terms, linear.constant, "kelvin", cross_products=products)


def _shape_prior(names: Sequence[str], old: Equation | None) -> Prior | None:
    """Where the matchups say nothing, as when all buoys are in one sea, keep the old equation's shape.

    The scenes span what the sky offers. Only differences between them count, so the old bias does not.
    """
    if old is None:
        return None
    t4_k, moisture, slant = (axis.ravel() for axis in np.meshgrid([273.0, 284, 295], [0.7, 1.3], [0, 0.5, 1]))
    split_k = (0.3 + (t4_k - 273) ** 2 / 350) * moisture * (1 + slant / 2)
    scenes = Predictors(t4_k, split_k - 0.5, split_k, slant, t4_k + 0.5 + 2 * split_k + slant)
    design, target, scale = _design(names, scenes), old.sst_k(scenes), np.sqrt(SHAPE_WEIGHT / len(t4_k))
    return Prior(scale * (design - design.mean(axis=0)), scale * (target - target.mean()))


def _fit(names: Sequence[str], sample: Sample, target_k: Array, old: Equation | None = None) -> Linear:
    design = _design(names, sample.matchups.predictors)
    return _linear(names, robust_fit(design, target_k, sample.weights, _shape_prior(names, old))[0])


def stepwise(kind: Algorithm, sample: Sample, old: Equation | None, *, nonlinear: bool) -> Iterator[Equation]:
    """MCSST, or with `nonlinear` NLSST: the plainest equation first, then with one more predictor each time."""
    difference, predictors = DIFFERENCE[kind], sample.matchups.predictors
    first = ["t4", difference, "slant"]
    optional = [
        f"{difference}_slant",
        "t4_slant",
        "squared_slant",
        *(["split", "split_slant"] * (difference == "triple")),
    ]
    optional += [f"{difference}_guess", *(["split_squared"] * (difference != "dual"))] * nonlinear
    columns = {name: _column(name, predictors) for name in (*first, *optional)}
    columns = {name: values for name, values in columns.items() if np.isfinite(values).all() and np.ptp(values) > 1e-9}
    first = [name for name in first if name in columns or name != "slant"]
    columns |= {name: _column(name, predictors) for name in first}
    order = screening_order(columns, first, sample.truth_k, sample.weights)
    for count in range(len(first), max(min(len(order), len(sample.truth_k) // ROWS_A_TERM), len(first)) + 1):
        yield _equation(_fit(order[:count], sample, sample.truth_k, old))


def with_strata(equation: Equation, kind: Algorithm, sample: Sample, zones: Sequence[Zone]) -> Equation:
    """Add a correction for each zone, fitted together. A zone with few matchups keeps near the global equation."""
    predictors, names = sample.matchups.predictors, ["t4", DIFFERENCE.get(kind, "slant")]
    terms = _design(names, predictors)
    middle, spread = np.r_[0, terms.mean(axis=0)[1:]], np.r_[1, np.maximum(terms.std(axis=0)[1:], 0.1)]
    design = np.hstack([zone.weight(predictors)[:, None] * (terms - middle) / spread for zone in zones])
    prior = Prior(np.sqrt(STRATUM_WEIGHT) * np.eye(design.shape[1]), np.zeros(design.shape[1]))
    fitted = robust_fit(design, sample.truth_k - equation.sst_k(predictors), sample.weights, prior)[0]
    slopes = fitted.reshape(len(zones), -1) / spread
    slopes[:, 0] -= slopes @ middle
    return replace(
        equation, strata=tuple(Stratum(zone, _linear(names, row)) for zone, row in zip(zones, slopes, strict=True))
    )


def _cross_product(difference: str, sample: Sample) -> CrossProduct:
    """Walton 1988: each channel's own deficit by regression (equation 4), then the offset by equation B3."""
    predictors, (clearer, moister) = sample.matchups.predictors, ("t4", "t5") if difference == "split" else ("t3", "t4")
    t_i, t_j = _column(clearer, predictors), _column(moister, predictors)
    deficit_i, deficit_j = _fit([clearer], sample, sample.truth_k - t_i), _fit([moister], sample, sample.truth_k - t_j)
    w, x, z = sample.truth_k - t_j, deficit_j.value(predictors), t_i - t_j
    y = x - deficit_i.value(predictors)
    kept = robust_fit(_design([moister, difference], predictors), w, sample.weights)[1]
    offset_k = round(float(kept @ ((w * x * y - x**2 * z) * (z - y)) / (kept @ ((w * x - x**2) * (y - z)))), 8)
    terms = {moister: deficit_j.terms[moister], clearer: -deficit_i.terms[clearer]}
    gamma = Gamma(
        deficit_j, Linear(terms, deficit_j.constant - deficit_i.constant + offset_k), GAMMA_FLOORS[difference]
    )
    return CrossProduct("split" if difference == "split" else "dual", offset_k, gamma)


def cpsst(kind: Algorithm, sample: Sample) -> Iterator[Equation]:
    """Walton's CPSST with its bias removed; then with zenith terms, as NOAA's operation had them."""
    difference, predictors = DIFFERENCE[kind], sample.matchups.predictors
    base = "t5" if difference == "split" else "t4"
    if difference == "triple":
        split, dual = (_cross_product(name, sample).gamma for name in ("split", "dual"))
        gamma = triple_gamma(split.value(predictors), dual.value(predictors))
        rest_k = sample.truth_k - predictors.t4_k - gamma * _column("triple", predictors)
        offset_k = robust_fit(np.column_stack([gamma, gamma * 0 + 1]), rest_k, sample.weights)[0][0]
        product = CrossProduct("triple", round(float(offset_k), 8), split, dual)
    else:
        product = _cross_product(difference, sample)
    rest_k = sample.truth_k - _column(base, predictors) - product.value(predictors)
    for names in ([base], [base, "slant", f"{difference}_slant"]):
        extra = _fit(names, sample, rest_k)
        yield _equation(replace(extra, terms=extra.terms | {base: extra.terms[base] + 1}), product)


def fit_attenuation(sample: Sample, *, with_sounder: bool) -> Attenuation:
    """Walton 1987, equation 25; without the sounder, that of type 130."""
    m = sample.matchups
    design = _design(["guess_k", "slant"], m.predictors)
    if with_sounder:
        design = np.column_stack([design, m.first_guess_k - m.h11_k])
    return Attenuation(*np.round(robust_fit(design, sample.truth_k - m.t4_k, sample.weights)[0], 8).tolist())


def single_channel(sample: Sample) -> Iterator[Equation]:
    fitted = fit_attenuation(sample, with_sounder=False)
    yield _equation(Linear({"t4": 1.0, "guess_k": fitted.field, "slant": fitted.slant}, fitted.constant))


def fit_discriminant(m: Matchups, weights: Array) -> Discriminant:
    """Walton 1987, equation 9: least squares against 1, with no intercept, on clear soundings."""
    design = np.column_stack([m.climatology_k - MEAN_SST_K, m.predictors.slant, m.h8_k - m.h5_k, m.h10_k - m.h11_k])
    return Discriminant(*np.round(robust_fit(design, np.ones(len(design)), weights)[0], 9).tolist())
