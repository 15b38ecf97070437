"""SST equations as data: a sum of named terms with coefficients, and for CPSST a variable gamma times a difference."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from sst_algorithms.arrays import ZERO_CELSIUS_K, Array
from sst_algorithms.geometry import zenith_of

Ramps = tuple[float, float, float, float]

# The range to which the first guess is held where it scales a channel difference (POD guide appendix E, 1995-03-20).
GUESS_LIMITS_C = (-2.0, 28.0)
LEAST_DENOMINATOR = 0.01  # ours
SECANT_ROUNDING = 0.005  # nodes are given to two decimals


@dataclass(frozen=True)
class Predictors:
    t4_k: Array
    t3_minus_t4_k: Array
    t4_minus_t5_k: Array
    slant: Array
    first_guess_k: Array
    lat_deg: Array | float = np.nan
    lon_deg: Array | float = np.nan


def _triple(p: Predictors) -> Array:
    return p.t3_minus_t4_k + p.t4_minus_t5_k


def _guess_c(p: Predictors) -> Array:
    return np.clip(p.first_guess_k - ZERO_CELSIUS_K, *GUESS_LIMITS_C)


# Each term with the channels that it needs besides channel 4.
TERMS: dict[str, tuple[set[int], Callable[[Predictors], Array]]] = {
    "t3": ({3}, lambda p: p.t4_k + p.t3_minus_t4_k),
    "t4": (set(), lambda p: p.t4_k),
    "t5": ({5}, lambda p: p.t4_k - p.t4_minus_t5_k),
    "slant": (set(), lambda p: p.slant),
    "squared_slant": (set(), lambda p: p.slant**2),
    "t4_slant": (set(), lambda p: p.t4_k * p.slant),
    "guess_k": (set(), lambda p: p.first_guess_k),
    "split": ({5}, lambda p: p.t4_minus_t5_k),
    "split_squared": ({5}, lambda p: p.t4_minus_t5_k**2),
    "split_slant": ({5}, lambda p: p.t4_minus_t5_k * p.slant),
    "split_guess": ({5}, lambda p: p.t4_minus_t5_k * _guess_c(p)),
    "dual": ({3}, lambda p: p.t3_minus_t4_k),
    "dual_slant": ({3}, lambda p: p.t3_minus_t4_k * p.slant),
    "dual_guess": ({3}, lambda p: p.t3_minus_t4_k * _guess_c(p)),
    "triple": ({3, 5}, _triple),
    "triple_slant": ({3, 5}, lambda p: _triple(p) * p.slant),
    "triple_guess": ({3, 5}, lambda p: _triple(p) * _guess_c(p)),
}


@dataclass(frozen=True)
class Linear:
    terms: dict[str, float]
    constant: float

    def __post_init__(self) -> None:
        if unknown := sorted(set(self.terms) - set(TERMS)):
            raise ValueError(f"unknown term {unknown[0]!r}; the terms are {', '.join(TERMS)}")
        if not self.terms:
            raise ValueError("an equation needs terms")

    @property
    def channels(self) -> set[int]:
        return {4}.union(*(TERMS[name][0] for name in self.terms))

    def value(self, predictors: Predictors) -> Array:
        """NaN where a channel that it needs is missing."""
        total = np.full(predictors.t4_k.shape, self.constant, np.float32)
        for name, coefficient in self.terms.items():
            total += coefficient * TERMS[name][1](predictors)
        return total


@dataclass(frozen=True)
class Gamma:
    """Walton 1988, equation 8. The denominator passes through zero in cold scenes.

    With a floor, gamma is at least that, and is that wherever the denominator is not positive. Without one, as in
    NOAA's operation where both parts can be negative, it is NaN near the zero.
    """

    numerator: Linear
    denominator: Linear
    floor: float | None = None

    def value(self, predictors: Predictors) -> Array:
        below = self.denominator.value(predictors)
        ratio = self.numerator.value(predictors) / np.where(np.abs(below) < LEAST_DENOMINATOR, np.nan, below)
        if self.floor is None:
            return ratio
        return np.where(below < LEAST_DENOMINATOR, np.float32(self.floor), np.maximum(ratio, self.floor))


@dataclass(frozen=True)
class CrossProduct:
    """weight x gamma x (difference + offset). With `dual_gamma`, gamma is the triple window's of equation 9."""

    difference: Literal["split", "dual", "triple"]
    offset_k: float
    gamma: Gamma
    dual_gamma: Gamma | None = None
    weight: float = 1.0

    @property
    def channels(self) -> set[int]:
        parts = [part for g in (self.gamma, self.dual_gamma) if g for part in (g.numerator, g.denominator)]
        return TERMS[self.difference][0].union(*(part.channels for part in parts))

    def value(self, predictors: Predictors) -> Array:
        gamma = self.gamma.value(predictors)
        if self.dual_gamma:
            gamma = triple_gamma(gamma, self.dual_gamma.value(predictors))
        return self.weight * gamma * (TERMS[self.difference][1](predictors) + self.offset_k)


def triple_gamma(split: Array, dual: Array) -> Array:
    """Walton 1988, equation 9, with its floor of 0."""
    return np.maximum(dual * (1 - split) / (1 - split - dual), 0)


@dataclass(frozen=True)
class Zone:
    """Along each axis, its weight rises from 0 to 1 between the first two values and falls between the last two."""

    name: str
    lat_deg: Ramps | None = None
    lon_deg: Ramps | None = None
    zenith_deg: Ramps | None = None

    def __post_init__(self) -> None:
        if any(ramps and sorted(ramps) != list(ramps) for ramps in (self.lat_deg, self.lon_deg, self.zenith_deg)):
            raise ValueError("a zone's four values must not decrease")

    def weight(self, p: Predictors) -> Array:
        return self.weight_at(p.lat_deg, p.lon_deg, zenith_of(p.slant))

    def weight_at(self, lat_deg: Array | float, lon_deg: Array | float, zenith_deg: Array) -> Array:
        west, weight = self.lon_deg[0] if self.lon_deg else 0, np.ones(len(zenith_deg))
        for ramps, values in (
            (self.lat_deg, lat_deg),
            (self.lon_deg, (lon_deg - west) % 360 + west),
            (self.zenith_deg, zenith_deg),
        ):
            if ramps:
                weight *= np.nan_to_num(np.interp(values, ramps, (0, 1, 1, 0)))
        return weight


@dataclass(frozen=True)
class Stratum:
    zone: Zone
    correction: Linear


@dataclass(frozen=True)
class Node(Linear):
    """An equation's coefficients at one secant of the zenith angle (Minnett 1990, equation 11)."""

    secant: float


@dataclass(frozen=True)
class Statistics:
    """Of a fitted equation, on matchups that it was not fitted to."""

    fitted: int
    held_out: int
    bias_k: float
    sd_k: float
    sensitivity: float
    sound_beyond_deg: float | None = None  # set if matchups beyond this zenith bear the equation out


@dataclass(frozen=True)
class Equation(Linear):
    """With `nodes`, its own terms are those at nadir. It is linear in the secant between nodes, and NaN past them."""

    result: Literal["celsius", "kelvin"]
    source: str | None = None
    fitted_for: str | None = None
    cross_products: tuple[CrossProduct, ...] = ()
    strata: tuple[Stratum, ...] = ()
    statistics: Statistics | None = None
    # Unused, these two stay out of documents, and so out of fingerprints.
    inputs: Literal["celsius", "kelvin"] = field(default="kelvin", metadata={"exclude_if": lambda v: v == "kelvin"})
    nodes: tuple[Node, ...] = field(default=(), metadata={"exclude_if": lambda v: not v})

    def __post_init__(self) -> None:
        super().__post_init__()
        if (np.diff(self.secants) <= 0).any():
            raise ValueError("the secants of the nodes must be over 1, and increase")

    @property
    def secants(self) -> list[float]:
        return [1.0, *(node.secant for node in self.nodes)]

    @property
    def channels(self) -> set[int]:
        corrections = (part.channels for part in (*(stratum.correction for stratum in self.strata), *self.nodes))
        return super().channels.union(*(product.channels for product in self.cross_products), *corrections)

    @property
    def has_zenith_term(self) -> bool:
        return bool(self.nodes) or any(name.endswith("slant") for name in self.terms)

    def reaches(self, slant: Array) -> Array:
        return slant + 1 <= (self.secants[-1] + SECANT_ROUNDING if self.nodes else np.inf)

    def _between_nodes(self, predictors: Predictors) -> Array:
        secant, parts = predictors.slant + 1, (self, *self.nodes)
        total = np.where(self.reaches(predictors.slant), np.float32(0), np.float32(np.nan))
        for part, only_here in zip(parts, np.eye(len(parts)), strict=True):
            total = total + np.interp(secant, self.secants, only_here).astype(np.float32) * part.value(predictors)
        return total

    def sst_k(self, predictors: Predictors) -> Array:
        if self.inputs == "celsius":
            predictors = replace(predictors, t4_k=predictors.t4_k - ZERO_CELSIUS_K)
        total = self._between_nodes(predictors) if self.nodes else self.value(predictors)
        for product in self.cross_products:
            total += product.value(predictors)
        for stratum in self.strata:
            total += stratum.zone.weight(predictors) * stratum.correction.value(predictors)
        return total + (ZERO_CELSIUS_K if self.result == "celsius" else 0)
