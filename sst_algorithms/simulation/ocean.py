"""The true SST: the climatology with broad anomalies, eddies and meandering fronts, all slowly changing."""

import numpy as np

from sst_algorithms.geometry import unit_vectors
from sst_algorithms.gridded import Gridded, Layers
from sst_algorithms.surface import cell_centres

SPACING_DEG = 0.25
FREEZING_K = 271.35
# Standard deviation in K, waves round the Earth, and period in days.
ANOMALIES = ((0.8, 7, 240), (0.25, 45, 90))
WAVES_EACH = 10
# Latitude, central longitude, half length in degrees, and the rise towards the north in K.
FRONTS = ((39, -60, 20, -4.0), (37, 158, 22, -3.5), (-42, 45, 40, 3.5), (-52, -150, 60, 2.5), (2, -115, 25, 2.0))


def true_sst(climatology: Layers, day_number: int, seed: int) -> Gridded:
    rng = np.random.default_rng([seed, 0])
    lat_deg, lon_deg = cell_centres(SPACING_DEG)
    lat, lon = np.meshgrid(lat_deg.astype(np.float32), lon_deg.astype(np.float32), indexing="ij")
    normal_k = climatology.sample(lat, lon)
    place = unit_vectors(lat, lon)
    anomaly_k = np.zeros_like(normal_k)
    for spread_k, waves, period_days in ANOMALIES:
        for _ in range(WAVES_EACH):
            direction = (rng.normal(size=3) * waves / 3**0.5).astype(np.float32)
            phase = float(rng.uniform(0, 2 * np.pi) + 2 * np.pi * (day_number / period_days % 1))
            anomaly_k += spread_k * (2 / WAVES_EACH) ** 0.5 * np.sin(np.tensordot(direction, place, 1) + phase)
    for front_lat, front_lon, half_length, rise_k in FRONTS:
        along = (lon - front_lon + 180) % 360 - 180
        meander = 1.2 * np.sin(along / 1.8 + float(rng.uniform(0, 2 * np.pi) - 2 * np.pi * (day_number / 60 % 1)))
        across = lat - front_lat - meander
        fading = np.exp(-np.minimum((across / 4) ** 2 + (along / half_length) ** 4, 30))
        anomaly_k += rise_k / 2 * np.tanh(across / 0.4) * fading
    # Water under ice stays at the freezing point.
    anomaly_k *= np.clip((normal_k - FREEZING_K) / 3, 0, 1)
    return Gridded(lat_deg, lon_deg, np.maximum(normal_k + anomaly_k, FREEZING_K))
