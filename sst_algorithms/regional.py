"""A split window for each zenith angle, and the errors of applying it elsewhere (Minnett 1990, section 8)."""

from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import ZERO_CELSIUS_K, Array
from sst_algorithms.equations import Equation, Node, Predictors
from sst_algorithms.regression import Prior, least_squares
from sst_algorithms.swath import take


@dataclass(frozen=True)
class Scenes:
    """Simulated temperatures, free of noise. The secants are to two decimals."""

    secant: Array
    sst_k: Array
    t4_k: Array
    t5_k: Array
    t3_k: Array  # at night; NaN where it was not simulated

    def by_secant(self) -> dict[float, "Scenes"]:
        return {secant: take(self, self.secant == secant) for secant in np.unique(self.secant).tolist()}


@dataclass(frozen=True)
class Spread:
    mean_k: float
    sd_k: float


def spread_of(values_k: Array) -> Spread:
    return Spread(float(values_k.mean()), float(values_k.std()))


def _node(secant: float, scenes: Scenes, noise_k: float) -> Node:
    """Noise enters by its expectation, as two further rows, so no random draw decides the coefficients.

    The fit is not robust: a simulation has no outliers, and its mean error is to be zero.
    """
    count = len(scenes.sst_k)
    design = np.column_stack([np.ones(count), scenes.t4_k - ZERO_CELSIUS_K, scenes.t5_k - ZERO_CELSIUS_K])
    noise = Prior(np.sqrt(count) * noise_k * np.eye(3)[1:], np.zeros(2))
    a0, a4, a5 = least_squares(design, scenes.sst_k - ZERO_CELSIUS_K, np.ones(count), noise).round(5).tolist()
    return Node({"t4": a4, "t5": a5}, a0, secant)


def fit_nodes(scenes: Scenes, noise_k: float) -> Equation:
    """The scenes must include nadir."""
    nadir, *nodes = (_node(secant, own, noise_k) for secant, own in scenes.by_secant().items())
    return Equation(nadir.terms, nadir.constant, "celsius", inputs="celsius", nodes=tuple(nodes))


def error_of(equation: Equation, scenes: Scenes, noise_k: float, as_secant: float) -> Spread | None:
    """Retrieved minus true, with the noise that the equation passes on. None where it gives no SST."""

    def sst_k(t4_k: Array, t5_k: Array) -> Array:
        slant = np.full(len(t4_k), as_secant - 1)
        return equation.sst_k(Predictors(t4_k, t4_k * np.nan, t4_k - t5_k, slant, scenes.sst_k))

    clean_k = sst_k(scenes.t4_k, scenes.t5_k)
    if not np.isfinite(clean_k).all():
        return None
    noisy_k = sst_k(scenes.t4_k + noise_k, scenes.t5_k), sst_k(scenes.t4_k, scenes.t5_k + noise_k)
    clean = spread_of(clean_k - scenes.sst_k)
    return Spread(clean.mean_k, float(np.sqrt(clean.sd_k**2 + sum(np.mean((k - clean_k) ** 2) for k in noisy_k))))


def errors_by_secant(equation: Equation, scenes: Scenes, noise_k: float) -> dict[float, Spread | None]:
    """His tables 6, 7 and 11."""
    return {secant: error_of(equation, own, noise_k, secant) for secant, own in scenes.by_secant().items()}


def zenith_errors(equation: Equation, scenes: Scenes, noise_k: float) -> dict[float, dict[float, Spread | None]]:
    """His table 8: by the secant of the scenes, then by that of the coefficients."""
    return {
        secant: {used: error_of(equation, own, noise_k, used) for used in equation.secants}
        for secant, own in scenes.by_secant().items()
    }
