"""Clear nights of April 1984 with buoys under them. 16 April is a Monday."""

from datetime import datetime, timedelta

import numpy as np
import pandas as pd

from tests.support.level1b import Pass

LINES = 120
T4_K = 291 + np.linspace(0, 3, LINES)[:, None] + np.zeros(409)
# NOAA-7's triple window, which the buoys show to be 1 K cold.
PUBLISHED_K = 1.0170 * T4_K + 0.9694 * 1.5 - 276.58 + 273.15
TRUE_K = PUBLISHED_K + 1


def scene(day):
    return Pass(datetime(1984, 4, day, 11), lines=LINES, t3=T4_K + 0.5, t4=T4_K, t5=T4_K - 1)


def write_buoys(folder, day, count=100, noise_k=0.1, late_hours=0.5):
    rng = np.random.default_rng(day)
    at = rng.integers(4, LINES - 4, count), rng.integers(60, 350, count)
    lat, lon = scene(day).positions()
    columns = {"time": scene(day).start + timedelta(hours=late_hours), "lat": lat[at], "lon": lon[at]}
    columns |= {"sst": TRUE_K[at] - 273.15 + rng.normal(0, noise_k, count), "id": [f"{day}-{n}" for n in range(count)]}
    pd.DataFrame(columns).to_csv(folder / f"{day}.csv", index=False)
