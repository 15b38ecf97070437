"""How a discriminant or an SST equation answers to cloud (Walton 1987, sections 3.3 and 4.3 to 4.4)."""

from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import Array
from sst_algorithms.regression import least_squares

# Below this a mean square or a slope is rounding error, and nothing is divided by it.
NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class Residuals:
    """Mean squares. None where a class has no rows."""

    clear_rows: int
    cloudy_rows: int
    clear: float | None
    cloudy: float | None
    ratio: float | None


@dataclass(frozen=True)
class CurvePoint:
    threshold: float
    accepted: int
    share: float
    bias_k: float
    scatter_k: float


def mean_square(errors: Array) -> float | None:
    return float(np.mean(np.square(errors, dtype=float))) if len(errors) else None


def residuals(errors: Array, clear: Array) -> Residuals:
    """Equations 9 and 13 for each class."""
    of_clear, of_cloudy = mean_square(errors[clear]), mean_square(errors[~clear])
    ratio = of_cloudy / of_clear if of_cloudy is not None and of_clear and of_clear > NEGLIGIBLE else None
    return Residuals(int(clear.sum()), int((~clear).sum()), of_clear, of_cloudy, ratio)


def _unexplained(values: Array, surface_k: Array, slant: Array, rows: Array) -> Array:
    design = np.column_stack([np.ones(len(values)), surface_k, slant])
    return values - design @ least_squares(design[rows], values[rows], np.ones(rows.sum()))


def reference_errors_k(window_k: Array, truth_k: Array, surface_k: Array, slant: Array, clear: Array) -> Array:
    """Errors of algorithm 9, fitted to the clear rows. Its correction sees no cloud, so its gamma is 0."""
    return _unexplained(window_k - truth_k, surface_k, slant, clear)


def gamma(cloudy_k2: float | None, reference_cloudy_k2: float | None) -> float | None:
    """Equation 22: cloud that cools the window channel by 1 K cools the SST by 1 + gamma."""
    if cloudy_k2 is None or reference_cloudy_k2 is None or reference_cloudy_k2 < NEGLIGIBLE:
        return None
    return float(np.sqrt(cloudy_k2 / reference_cloudy_k2) - 1)


def beta(
    measured_part: Array, surface_slope_per_k: float, window_k: Array, truth_k: Array, surface_k: Array, slant: Array
) -> float | None:
    """Equation 11: the error of the outside surface temperature that hides 1 K of cloud in the window channel.

    `measured_part` is the discriminant less its response to that temperature. Its slope against the cloud error is
    divided by the window channel's own, as section 3.3.4 scales by 8-9*, so errors of the truth do not flatten it.
    """
    everywhere = np.ones(len(window_k), bool)
    part, window, cloud = (
        _unexplained(values, surface_k, slant, everywhere) for values in (measured_part, window_k, window_k - truth_k)
    )
    if min(abs(surface_slope_per_k), window @ cloud / len(cloud)) < NEGLIGIBLE:
        return None
    return float(-(part @ cloud) / (window @ cloud) / surface_slope_per_k)


def acceptance_curve(discriminant: Array, errors_k: Array, *, steps: int) -> list[CurvePoint]:
    """Figures 6 to 9: the scatter of the rows at or above a rising threshold. Equal values pass or fail together."""
    ordered, points = np.sort(discriminant), []
    for threshold in np.unique(ordered[np.arange(steps) * len(ordered) // steps]):
        if len(kept_k := errors_k[discriminant >= threshold]) > 1:
            share, bias_k, scatter_k = len(kept_k) / len(ordered), float(kept_k.mean()), float(kept_k.std(ddof=1))
            points.append(CurvePoint(float(threshold), len(kept_k), share, bias_k, scatter_k))
    return points
