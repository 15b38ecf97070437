"""Walton's noise experiment (1988, section 5): equations fitted to clean temperatures, then given noisy ones."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from sst_algorithms import forms
from sst_algorithms.arrays import Array
from sst_algorithms.calibration import Band
from sst_algorithms.equations import TERMS, Equation, Predictors
from sst_algorithms.flags import Algorithm
from sst_algorithms.regression import least_squares
from sst_algorithms.simulation.orbit import Track
from sst_algorithms.simulation.radiance import thermal_radiance
from sst_algorithms.simulation.weather import Climate, make_weather
from sst_algorithms.swath import take

WINDOWS = {"split": Algorithm.SPLIT_WINDOW_DAY, "dual": Algorithm.DUAL_WINDOW, "triple": Algorithm.TRIPLE_WINDOW}
SIGNAL_AT_K = 300.0
# The simulator's air is smooth over fewer pixels than this, so samples this far apart are nearly independent.
APART_PIXELS = 521


def simulated_temperatures_k(rng: np.random.Generator, sst_k: Array, bands: Mapping[int, Band]) -> dict[int, Array]:
    """By channel, at nadir on a clear night, under the simulator's air."""
    strip = make_weather(rng, np.repeat(sst_k, APART_PIXELS)[:, None], Climate(cloud_cover=0))
    weather, zero = take(strip, slice(None, None, APART_PIXELS)), np.zeros((len(sst_k), 1))
    track = Track(zero, zero, zero, cos_view=zero + 1, cos_sun=zero - 1, cos_between=zero - 1)
    return {
        channel: band.temperature_k(thermal_radiance(channel, band, track, sst_k[:, None], weather, zero)).ravel()
        for channel, band in bands.items()
    }


def with_noise_k(rng: np.random.Generator, temperature_k: Array, band: Band, signal_to_noise: float) -> Array:
    """The error is uniform in radiance and the same for all scenes, so it is most kelvin in the coldest."""
    largest = band.radiance(np.array(SIGNAL_AT_K)) / signal_to_noise
    return band.temperature_k(band.radiance(temperature_k) + largest * rng.uniform(-1, 1, temperature_k.shape))


def _completed(equation: Equation, free: list[str], sample: forms.Sample) -> Equation:
    """Add a constant and the `free` terms, by plain least squares, since the score is the rms error."""
    predictors = sample.matchups.predictors
    design = np.column_stack([np.ones(len(sample.truth_k)), *(TERMS[name][1](predictors) for name in free)])
    constant, *slopes = least_squares(design, sample.truth_k - equation.sst_k(predictors), sample.weights).tolist()
    return replace(equation, terms=equation.terms | dict(zip(free, slopes, strict=True)), constant=constant)


def fit_pair(window: str, sample: forms.Sample) -> tuple[Equation, Equation]:
    """MCSST and CPSST in the forms of equations 7, 8 and 10. Both get zenith terms if the view angle varies."""
    zenith = ["slant", f"{window}_slant"] if np.ptp(sample.matchups.predictors.slant) > 1e-6 else []
    base = Equation({"t5" if window == "split" else "t4": 1.0}, 0.0, "kelvin")
    products = next(forms.cpsst(WINDOWS[window], sample)).cross_products
    return (
        _completed(base, [window, *zenith], sample),
        _completed(replace(base, cross_products=products), zenith, sample),
    )


def fit_blend(split: Equation, dual: Equation, sample: forms.Sample) -> Equation:
    """Equation 11: the best weighted mean of the split and the dual window."""
    split_k, dual_k = (equation.sst_k(sample.matchups.predictors) for equation in (split, dual))
    share = float(least_squares((split_k - dual_k)[:, None], sample.truth_k - dual_k, sample.weights)[0])
    parts = (split, share), (dual, 1 - share)
    return Equation(
        {name: sum(w * each.terms.get(name, 0) for each, w in parts) for name in split.terms | dual.terms},
        sum(w * each.constant for each, w in parts),
        "kelvin",
        cross_products=tuple(replace(product, weight=w) for each, w in parts for product in each.cross_products),
    )


def noisy_predictors(
    rng: np.random.Generator, sample: forms.Sample, bands: Mapping[int, Band], signal_to_noise: Mapping[int, float]
) -> Predictors:
    m = sample.matchups
    t3_k, t4_k, t5_k = (
        with_noise_k(rng, values_k, bands[channel], signal_to_noise[channel])
        for channel, values_k in ((3, m.t3_k), (4, m.t4_k), (5, m.t5_k))
    )
    return replace(m, t3_k=t3_k, t4_k=t4_k, t5_k=t5_k).predictors
