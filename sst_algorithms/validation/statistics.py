"""How two data sets differ (the paper's table 5), and how three share out their errors (table 6).

Neighbouring cells are not independent. So the 95% intervals, which are ours, resample whole 10-degree boxes.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import Array
from sst_algorithms.regression import centre_and_spread

BOX_DEG, RESAMPLES, LEAST_BOXES = 10, 1000, 5
Interval = tuple[float, float]


@dataclass(frozen=True)
class Comparison:
    """Of the second minus the first. What cannot be known is NaN."""

    count: int
    correlation: float
    bias_k: float
    sd_k: float
    median_k: float
    robust_sd_k: float
    correlation_interval: Interval
    bias_interval_k: Interval
    sd_interval_k: Interval


@dataclass(frozen=True)
class Share:
    """One data set's error in one triplet. The variance can be negative: by chance, or if errors are shared."""

    count: int
    variance_k2: float
    rms_k: float
    variance_interval_k2: Interval
    debiased_variance_k2: float


def _means(columns: Sequence[Array], lat_deg: Array, lon_deg: Array) -> Array:
    """(column, sample): the first sample is the data themselves, and the rest are resampled."""
    box = np.unique((lat_deg // BOX_DEG) * 1000 + lon_deg % 360 // BOX_DEG, return_inverse=True)[1]
    boxes = box.max() + 1
    drawn = np.random.default_rng(0).multinomial(boxes, np.full(boxes, 1 / boxes), RESAMPLES * (boxes >= LEAST_BOXES))
    weights = np.vstack([np.ones(boxes), drawn])
    return np.array([weights @ np.bincount(box, column) for column in columns]) / (weights @ np.bincount(box))


def _interval(samples: Array) -> Interval:
    resampled = samples[1:][np.isfinite(samples[1:])]
    low, high = np.percentile(resampled, [2.5, 97.5]) if len(resampled) else (np.nan, np.nan)
    return float(low), float(high)


def compare(first_k: Array, second_k: Array, lat_deg: Array, lon_deg: Array) -> Comparison:
    """Over the entries that both have, of which there must be one."""
    common = np.isfinite(first_k + second_k)
    a, b = first_k[common].astype(np.float64), second_k[common].astype(np.float64)
    mean_a, mean_b, aa, bb, ab = _means([a, b, a * a, b * b, a * b], lat_deg[common], lon_deg[common])
    variance_a, variance_b, covariance = aa - mean_a**2, bb - mean_b**2, ab - mean_a * mean_b
    varies = np.minimum(variance_a, variance_b) > 1e-12
    correlation = np.where(varies, covariance / np.sqrt(np.where(varies, variance_a * variance_b, 1)), np.nan)
    bias_k, sd_k = mean_b - mean_a, np.sqrt(np.maximum(variance_a + variance_b - 2 * covariance, 0))
    median_k, robust_sd_k = centre_and_spread(b - a)
    intervals = _interval(correlation), _interval(bias_k), _interval(sd_k)
    return Comparison(len(a), correlation[0], bias_k[0], sd_k[0], median_k, robust_sd_k, *intervals)


def share_of(own_k: Array, second_k: Array, third_k: Array, lat_deg: Array, lon_deg: Array) -> Share:
    """Equations 5 to 7: (D12 + D13 - D23) / 2, which is the mean product of the two differences."""
    common = np.isfinite(own_k + second_k + third_k)
    one, other = (own_k - second_k)[common], (own_k - third_k)[common]
    (variance_k2,) = _means([one * other], lat_deg[common], lon_deg[common])
    rms_k = float(np.sqrt(variance_k2[0])) if variance_k2[0] >= 0 else np.nan
    return Share(len(one), variance_k2[0], rms_k, _interval(variance_k2), variance_k2[0] - one.mean() * other.mean())


def overall_error_k(variances_k2: Sequence[float]) -> float:
    """The paper's mean of the rms errors. If any variance is negative, the root of their mean; NaN if that is too."""
    if min(variances_k2) >= 0:
        return float(np.mean(np.sqrt(variances_k2)))
    return float(np.sqrt(mean)) if (mean := np.mean(variances_k2)) >= 0 else np.nan
