"""The SR/VTPR method of NOAA-4 and NOAA-5 (Walton 1987, sections 2 to 4)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from sst_algorithms.arrays import Array
from sst_algorithms.operation import MEAN_SST_K
from sst_algorithms.regression import least_squares

Column = Literal["v4", "v5", "v6", "v7", "v8", "sr", "climatology"]
# Temperatures in kelvin by column, and `slant`, the secant of the zenith angle minus 1.
Scenes = Mapping[str, Array]


@dataclass(frozen=True)
class Published:
    """As printed: mean squares, their ratio, and beta or gamma."""

    clear: float
    cloudy: float
    ratio: float
    factor: float


@dataclass(frozen=True, kw_only=True)
class Form:
    """A linear function of a difference of two temperatures, a surface temperature and the view angle."""

    difference: tuple[Column, Column] | None
    surface: Column
    coefficients: tuple[float, float, float, float]
    published: Published | None = None
    note: str | None = None

    @property
    def columns(self) -> set[str]:
        return {"v8", self.surface, *(self.difference or ())}

    def _difference_k(self, scenes: Scenes) -> Array:
        return scenes[self.difference[0]] - scenes[self.difference[1]] if self.difference else 0 * scenes["v8"]

    def design(self, scenes: Scenes) -> Array:
        raise NotImplementedError

    def value(self, scenes: Scenes) -> Array:
        return self.design(scenes) @ self.coefficients

    def refitted(self, scenes: Scenes, target: Array, rows: Array) -> Self:
        """By plain least squares, as in equations 9 and 13."""
        first, second, third, fourth = least_squares(self.design(scenes)[rows], target[rows], np.ones(rows.sum()))
        return replace(self, coefficients=(first, second, third, fourth), published=None, note=None)


@dataclass(frozen=True, kw_only=True)
class CloudFunction(Form):
    """Equation 8, near 1 in clear sky. The coefficients are in the order of table 1."""

    offset_k: float = 0.0
    moisture: bool = True

    @property
    def columns(self) -> set[str]:
        return super().columns | ({"v7"} if self.moisture else set())

    def design(self, scenes: Scenes) -> Array:
        moisture_k = scenes["v8"] - scenes["v7" if self.moisture else "v8"]
        difference_k = self._difference_k(scenes) + self.offset_k
        return np.column_stack([difference_k, scenes[self.surface] - MEAN_SST_K, moisture_k, scenes["slant"]])

    @property
    def surface_slope_per_k(self) -> float:
        """The denominator of equation 11."""
        subtracted = self.difference is not None and self.difference[1] == self.surface
        return self.coefficients[1] - self.coefficients[0] * subtracted


@dataclass(frozen=True, kw_only=True)
class Correction(Form):
    """Equation 14: kelvin to add to the VTPR's window channel. The coefficients are in the order of table 2."""

    def design(self, scenes: Scenes) -> Array:
        secant = scenes["slant"] + 1
        return np.column_stack([self._difference_k(scenes), scenes[self.surface], secant, np.ones(len(secant))])


def has_clear_lapse(window_k: Array, carbon_dioxide_k: Array, *, least_share: float) -> Array:
    """Equation 3, which finds uniform cloud."""
    return (window_k - carbon_dioxide_k) / window_k >= least_share


def is_uniform(imager_k: Array, window_k: Array, *, limit_k: float) -> Array:
    """Equation 4, which finds broken cloud: the imager sees between clouds that the sounder averages."""
    return np.abs(imager_k - window_k) <= limit_k
