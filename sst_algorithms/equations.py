"""SST equations as data: a sum of named terms, each with a coefficient."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from sst_algorithms.arrays import ZERO_CELSIUS_K, Array

# The range to which the first guess is held where it scales a channel difference (POD guide appendix E, 1995-03-20).
GUESS_LIMITS_C = (-2.0, 28.0)


@dataclass(frozen=True)
class Predictors:
    t4_k: Array
    t3_minus_t4_k: Array
    t4_minus_t5_k: Array
    slant: Array
    first_guess_k: Array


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
    "t4_slant": (set(), lambda p: p.t4_k * p.slant),
    "guess_k": (set(), lambda p: p.first_guess_k),
    "split": ({5}, lambda p: p.t4_minus_t5_k),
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
class Equation:
    terms: dict[str, float]
    constant: float
    result: Literal["celsius", "kelvin"]
    source: str
    fitted_for: str | None = None

    def __post_init__(self) -> None:
        if unknown := sorted(set(self.terms) - set(TERMS)):
            raise ValueError(f"unknown term {unknown[0]!r}; the terms are {', '.join(TERMS)}")
        if not self.terms:
            raise ValueError("an equation needs terms")

    @property
    def channels(self) -> set[int]:
        return {4}.union(*(TERMS[name][0] for name in self.terms))

    @property
    def has_zenith_term(self) -> bool:
        return any(name.endswith("slant") for name in self.terms)

    def sst_k(self, predictors: Predictors) -> Array:
        """NaN where a channel that it needs is missing."""
        offset = self.constant + (ZERO_CELSIUS_K if self.result == "celsius" else 0)
        total = np.full(predictors.t4_k.shape, offset, np.float32)
        for name, coefficient in self.terms.items():
            total += coefficient * TERMS[name][1](predictors)
        return total
