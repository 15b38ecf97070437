"""Matchup tables from a toy atmosphere, whose exact inverse is known."""

import numpy as np
import pandas as pd

from sst_io.matchups import read_matchups

# Channel 5 loses 1.4 times what channel 4 does, and channel 3 half. So SST = T4 + 2.5 (T4 - T5) + 0.6 slant.
GAMMA = 2.5


def scenes(count=1200, seed=0, noise_k=0.1, start="1985-04-01", days=7):
    rng = np.random.default_rng(seed)
    lat, zenith = rng.uniform(-60, 60, count), rng.uniform(0, 55, count)
    sst_k, slant = 301 - lat**2 / 140 + rng.normal(0, 1, count), 1 / np.cos(np.radians(zenith)) - 1
    deficit_k = (0.5 + (sst_k - 272) ** 2 / 300) * rng.uniform(0.6, 1.4, count) * (1 + slant / 2)
    surface_k = sst_k - 0.6 * slant
    return pd.DataFrame(
        {
            "time": pd.Timestamp(start) + pd.to_timedelta(np.sort(rng.uniform(0, days, count)), "D").round("s"),
            "lat": lat,
            "lon": rng.uniform(-180, 180, count),
            "t3": surface_k - 0.5 * deficit_k,
            "t4": surface_k - deficit_k,
            "t5": surface_k - 1.4 * deficit_k,
            "satellite_zenith": zenith,
            "night": np.arange(count) % 2,
            "first_guess": sst_k + rng.normal(0, 0.5, count),
            "sst": sst_k - 273.15 + rng.normal(0, noise_k, count),
            "platform_type": "drifter",
        }
    )


def as_matchups(frame):
    return read_matchups("table", frame.to_csv(index=False).encode())


def errors_k(equation, frame=None):
    """Against the truth, on scenes that no fit has seen."""
    frame = scenes(seed=99, noise_k=0) if frame is None else frame
    return equation.sst_k(as_matchups(frame).predictors) - (frame.sst.to_numpy() + 273.15)
