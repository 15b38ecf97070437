"""Random air and cloud over a swath. Each orbit has its own."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from sst_algorithms.arrays import ZERO_CELSIUS_K, Array


@dataclass(frozen=True)
class Climate:
    """`cloud_cover` is roughly the cloudy share; `humidity` scales the water vapour."""

    cloud_cover: float = 0.55
    humidity: float = 1.0


@dataclass(frozen=True)
class Weather:
    air_k: Array
    vapour_cm: Array
    wind_m_s: Array
    low_cloud: Array  # share of the pixel
    high_cloud_depth: Array  # optical depth at 11 micrometres


def _texture(rng: np.random.Generator, shape: tuple[int, ...], *scales: tuple[int, float]) -> Array:
    """Smooth noise of variance 1: a sum of layers, each given by its grain in pixels and its weight."""
    total = np.zeros(shape, np.float32)
    for grain, weight in scales:
        layer = rng.standard_normal([size // grain + 2 for size in shape], np.float32) * weight
        for axis in (1, 0):
            before, rest = np.divmod(np.arange(shape[axis]), grain)
            # Weights whose squares add up to 1 keep the variance the same between the knots.
            turn = np.expand_dims(np.sin(rest / grain * np.pi / 2) ** 2 * np.pi / 2, 1 - axis).astype(np.float32)
            layer = layer.take(before, axis) * np.cos(turn) + layer.take(before + 1, axis) * np.sin(turn)
        total += layer
    return total / sum(weight**2 for _, weight in scales) ** 0.5


def make_weather(rng: np.random.Generator, normal_sst_k: Array, climate: Climate) -> Weather:
    shape = normal_sst_k.shape
    warmth, moisture = _texture(rng, shape, (260, 1)), _texture(rng, shape, (170, 1))

    def excess(texture: Array, share: float) -> Array:
        """Positive on that share of the swath."""
        return np.maximum(texture - float(ndtri(1 - min(share * climate.cloud_cover, 0.999))), 0)

    broken = excess(_texture(rng, shape, (90, 1), (14, 0.5), (2, 0.35)), 0.42)
    sheet = excess(_texture(rng, shape, (130, 1), (23, 0.3)), 0.33)
    high = excess(_texture(rng, shape, (110, 1), (31, 0.4), (7, 0.1)), 0.5)
    air_k = normal_sst_k - 1 + 1.2 * warmth
    # Saturation grows about 6.5% a kelvin.
    vapour_cm = climate.humidity * 0.7 * np.exp(0.065 * (air_k - ZERO_CELSIUS_K)) * (1 + 0.2 * np.tanh(moisture))
    return Weather(
        air_k=air_k,
        vapour_cm=vapour_cm,
        wind_m_s=7 + 4 * np.tanh(moisture - warmth),
        low_cloud=np.minimum(1.5 * broken + 12 * sheet, 1),
        high_cloud_depth=np.minimum(1.2 * high + 6 * high**3, 20),
    )
