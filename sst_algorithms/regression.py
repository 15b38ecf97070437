"""The regression engine: weighted, robust least squares, and stepwise screening of predictors."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import Array

# The usual constants, for 95% efficiency on Gaussian errors.
HUBER_SIGMAS, BIWEIGHT_SIGMAS, MAD_TO_SIGMA = 1.345, 4.685, 1.4826
ROUNDS = 12
LEAST_SIGMA = 1e-6


@dataclass(frozen=True)
class Prior:
    """Further rows that are taken as they are, never as outliers."""

    design: Array
    target: Array


def weighted_median(values: Array, weights: Array) -> float:
    order = np.argsort(values)
    total = np.cumsum(weights[order])
    return float(np.interp(total[-1] / 2, total - weights[order] / 2, values[order]))


def centre_and_spread(values: Array, weights: Array | None = None) -> tuple[float, float]:
    """The median, and the standard deviation that the median absolute deviation implies."""
    weights = np.ones(len(values)) if weights is None else weights
    centre = weighted_median(values, weights)
    return centre, MAD_TO_SIGMA * weighted_median(np.abs(values - centre), weights)


def least_squares(design: Array, target: Array, weights: Array, prior: Prior | None = None) -> Array:
    root = np.sqrt(weights)
    design, target = design * root[:, None], target * root
    if prior:
        design, target = np.vstack([design, prior.design]), np.concatenate([target, prior.target])
    scale = np.maximum(np.linalg.norm(design, axis=0), 1e-12)
    return np.linalg.lstsq(design / scale, target, rcond=1e-10)[0] / scale


def robust_fit(design: Array, target: Array, weights: Array, prior: Prior | None = None) -> tuple[Array, Array]:
    """Coefficients, and the weights that the rows kept.

    Huber's weights find the bulk of the data; Tukey's biweight then gives gross errors no say at all.
    """
    kept = weights
    for done in range(2 * ROUNDS):
        coefficients = least_squares(design, target, kept, prior)
        misfit = np.abs(target - design @ coefficients)
        sigmas = misfit / max(MAD_TO_SIGMA * weighted_median(misfit, weights), LEAST_SIGMA)
        if done < ROUNDS:
            kept = weights * HUBER_SIGMAS / np.maximum(sigmas, HUBER_SIGMAS)
        else:
            kept = weights * np.maximum(1 - (sigmas / BIWEIGHT_SIGMAS) ** 2, 0) ** 2
    return coefficients, kept


def screening_order(columns: Mapping[str, Array], first: Sequence[str], target: Array, weights: Array) -> list[str]:
    """The predictors, each the one that explains most of what those before it leave (Phillips 1981).

    Outliers are found once, with all the predictors, so that every step is judged on the same rows.
    """

    def design(names: Sequence[str]) -> Array:
        return np.column_stack([np.ones(len(target)), *(columns[name] for name in names)])

    def unexplained(names: Sequence[str]) -> float:
        return float(kept @ (target - design(names) @ least_squares(design(names), target, kept)) ** 2)

    kept, order = robust_fit(design(list(columns)), target, weights)[1], list(first)
    while rest := [name for name in columns if name not in order]:
        order.append(min(rest, key=lambda name: unexplained([*order, name])))
    return order
