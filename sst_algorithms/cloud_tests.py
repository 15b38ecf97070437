"""The cloud tests. Each returns True where a pixel fails, and passes a pixel whose inputs are NaN.

`slant` is the secant of the satellite zenith, minus 1. The limits and their sources are in the recipe.
"""

from functools import reduce

import numpy as np

from sst_algorithms.arrays import Array, Table, look_up


def gross_temperature(temperature_k: Array, *, limits_k: tuple[float, float]) -> Array:
    """Colder or warmer than open water can be."""
    return (temperature_k < limits_k[0]) | (temperature_k > limits_k[1])


def uniformity(box_range: Array, *, limit: float | Array) -> Array:
    """Broken cloud makes neighbouring pixels differ by more than the sea does (Walton 1988, section 6)."""
    return box_range > limit


def isolation(cloudy: Array, *, least_clear_neighbours: int) -> Array:
    """Too few clear pixels among the 24 around. In broken cloud a few pass every other test by chance."""
    padded = np.pad(~cloudy, 2, mode="symmetric").view(np.uint8)
    lines, width = cloudy.shape
    strips = reduce(np.add, (padded[n : n + lines] for n in range(5)))
    clear = reduce(np.add, (strips[:, n : n + width] for n in range(5)))
    return clear - ~cloudy < least_clear_neighbours


def glint_allowance_percent(glint_deg: Array, *, peak_percent: float, width_deg: float) -> Array:
    """An upper bound, over wind speeds, of the albedo that sun glint adds."""
    # The exponent is cut short because arithmetic on subnormal numbers is very slow.
    return peak_percent * np.exp(-((glint_deg / width_deg) ** 2).clip(0, 30))


def reflectance(
    albedo2_percent: Array,
    cos_solar_zenith: Array,
    slant: Array,
    glint_percent: Array,
    *,
    surface_percent: float,
    path_percent: float,
) -> Array:
    """Brighter in channel 2 than clear sea, whose light comes from the surface, the air on the path and glint.

    The albedo is not divided by the sun's cosine, so the test stays stable through twilight.
    """
    return albedo2_percent > surface_percent * cos_solar_zenith + path_percent * (1 + slant) + glint_percent


def cirrus(difference_k: Array, t4_k: Array, slant: Array, *, limits_k: Table, per_slant_k: float) -> Array:
    """Thin ice cloud widens a channel difference beyond what the vapour over so cold a scene could."""
    return difference_k > look_up(limits_k, t4_k) + per_slant_k * slant


def split_window_cirrus(
    t4_minus_t5_k: Array, t4_k: Array, slant: Array, *, limits_k: Table, per_slant_k: float, least_k: float
) -> Array:
    """`cirrus` on channels 4 and 5. A difference well below zero is no clear scene either (dust, ash, cloud edge)."""
    return cirrus(t4_minus_t5_k, t4_k, slant, limits_k=limits_k, per_slant_k=per_slant_k) | (t4_minus_t5_k < least_k)


def low_stratus(t3_minus_t4_k: Array, slant: Array, *, limit_k: float, per_slant_k: float) -> Array:
    """Water cloud emits less at 3.7 than at 11 micrometres (Walton 1987, log entry of 1981-12-02)."""
    return -t3_minus_t4_k > limit_k + per_slant_k * slant


def agreement(estimates_k: list[Array], slant: Array, *, limit_k: float, per_slant_k: float) -> Array:
    """Cloud upsets each equation differently (the SST intercomparison test of POD guide appendix E)."""
    return reduce(np.fmax, estimates_k) - reduce(np.fmin, estimates_k) > limit_k + per_slant_k * slant


def reference(departure_k: Array, *, cold_limit_k: Array, warm_limit_k: Array) -> Array:
    """Too far from the first guess."""
    return (departure_k < -cold_limit_k) | (departure_k > warm_limit_k)
