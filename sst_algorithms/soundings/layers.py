"""Layer-mean virtual temperatures, and the heights that they imply."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from sst_algorithms.arrays import SCALE_HEIGHT_M_PER_K, WATER_TO_AIR, Array, check_positive

LEVELS_HPA = (1000, 850, 700, 500, 400, 300, 200, 100)
LAYERS = tuple(f"{bottom}-{top}" for bottom, top in pairwise(LEVELS_HPA))
THICKNESS_M_PER_K = -SCALE_HEIGHT_M_PER_K * np.diff(np.log(LEVELS_HPA))


@dataclass(frozen=True)
class LayerLimits:
    """Explained, with their sources, in soundings.yaml."""

    least_surface_hpa: float
    widest_gap_ratio: float
    thickness_check_k: float

    def __post_init__(self) -> None:
        check_positive(self, "least_surface_hpa", "widest_gap_ratio", "thickness_check_k")


def virtual_k(pressure_hpa: Array, temperature_k: Array, vapour_hpa: Array) -> Array:
    """Humidity is interpolated between the levels that have it; above them the air is taken as dry."""
    up, known = -np.log(pressure_hpa), np.isfinite(vapour_hpa)
    if not known.any():
        return temperature_k
    share = np.interp(up, up[known], (vapour_hpa / pressure_hpa)[known], right=0)
    return temperature_k / (1 - (1 - WATER_TO_AIR) * share)


def layer_means_k(pressure_hpa: Array, virtual: Array, height_m: Array, limits: LayerLimits) -> Array:
    """Means in the logarithm of pressure, from levels that run upwards. NaN for a layer that is not well covered."""
    means_k, known = np.full(len(LAYERS), np.nan), np.isfinite(virtual)
    if known.sum() < 2:
        return means_k
    up, kelvin, edges = -np.log(pressure_hpa[known]), virtual[known], -np.log(np.array(LEVELS_HPA, float))
    for layer, (bottom, top) in enumerate(pairwise(edges)):
        # The lowest layer may start a little under the ground, where the surface value is held.
        founded = pressure_hpa[known][0] > limits.least_surface_hpa if layer == 0 else up[0] <= bottom
        gaps = np.diff(up)[(up[1:] > bottom) & (up[:-1] < top)]
        if founded and up[-1] >= top and (gaps <= np.log(limits.widest_gap_ratio)).all():
            steps = np.concatenate([[bottom], up[(up > bottom) & (up < top)], [top]])
            values = np.interp(steps, up, kelvin)
            means_k[layer] = np.diff(steps) @ (values[1:] + values[:-1]) / 2 / (top - bottom)
    reported_m = [next(iter(height_m[pressure_hpa == level]), np.nan) for level in LEVELS_HPA]
    return np.where(
        np.abs(np.diff(reported_m) / THICKNESS_M_PER_K - means_k) > limits.thickness_check_k, np.nan, means_k
    )


def heights_m(layers_k: Array) -> Array:
    """Of each layer's top above the 1000 hPa surface (Phillips, section 3). NaN from the first missing layer up."""
    return np.cumsum(layers_k * THICKNESS_M_PER_K, axis=-1)
