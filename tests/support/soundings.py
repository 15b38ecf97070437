"""Made MSU, HIRS and IGRA 2 files and made collocations, sharing no code with the product."""

import struct
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
import pandas as pd

from tests.support.hirs import ORDER, Sounding
from tests.support.level1b import SATELLITES, Pass, planck, time_code

# TIROS-N, from POD guide table 1.4.1-2.
MSU_WAVENUMBERS = np.array([1.6778, 1.7926, 1.8333, 1.9330])
HIRS_BANDS = {1: (668.00, 0.047, 0.99986), 2: (679.23, 0.067, 0.99979), 3: (691.12, 0.131, 0.99962),
              17: (2360.63, 0.060, 1.00025), 8: (897.71, -0.252, 1.00013)}  # fmt: skip
HIRS_K = {1: 231.0, 2: 222.0, 3: 219.0, 17: 244.0}
MSU_K = (222.0, 250.0, 227.0, 217.0)
LEVELS = np.array([1000, 850, 700, 500, 400, 300, 200, 100])
LAYER_COLUMNS = [f"tv_{LEVELS[n]}_{LEVELS[n + 1]}_k" for n in range(7)]
WINTER_K = np.array([277.0, 269.0, 257.0, 243.0, 230.0, 220.0, 219.0])
DAY = datetime(1979, 12, 1)


def hours(count):
    return DAY + timedelta(hours=count)


def tovs_pass(start, lat=45.0, lon=-150.0):
    return Pass(start, "TIROS-N", lat, lon, lines=520)


def msu_bytes(under, kelvin=lambda lat, lon: MSU_K, size=437, quality=None):
    """`kelvin` gives the four channels at a place. The counts need their normalisation, 100 + 0.9 C + 1e-5 C^2."""
    (lat, lon), pixels = under.positions(), np.rint(204 + np.arange(-5, 6) * 9.47 / 0.2705).astype(int)
    lines = range(int((under.lines - 1) / 51.2) + 1)
    times = [time_code(under.start + timedelta(seconds=25.6 * line)) for line in lines]
    records = [bytes([SATELLITES[under.satellite][0], 0x61]) + times[0] + struct.pack(">H", len(lines)) + times[-1]]
    slopes, intercept = np.rint(planck(MSU_WAVENUMBERS, 300) / 3500 * 2**30), -800
    for line in lines:
        places = np.c_[lat[round(line * 51.2), pixels], lon[round(line * 51.2), pixels]]
        radiance = planck(MSU_WAVENUMBERS, [kelvin(*place) for place in places])
        normal = (radiance - intercept / 2**22) / (slopes / 2**30)
        counts = np.rint((np.sqrt(0.81 + 4e-5 * (normal - 100)) - 0.9) / 2e-5).astype(int)
        words = counts if size == 280 else np.pad(counts, ((0, 3), (3, 1))) | 0x8000
        record = struct.pack(">H", line + 1) + times[line] + struct.pack(">II", (quality or {}).get(line, 0), 0)
        record += b"".join(struct.pack(">ii", int(slope), intercept) for slope in slopes)
        record += struct.pack(">4i", 100 * 2**22, round(0.9 * 2**30), round(1e-5 * 2**44), 0) * 4 + bytes(4)
        records.append(record + np.rint(places * 128).astype(">i2").tobytes() + words.astype(">u2").tobytes())
    return b"".join(record.ljust(size, b"\0") for record in records)


@dataclass
class Stratosphere(Sounding):
    window_k: float = 255.0

    def _channels(self):
        for channel in ORDER:
            nu, b, c = HIRS_BANDS.get(channel, (900, 0, 1))
            radiance = planck(nu, b + c * (HIRS_K | {8: self.window_k}).get(channel, 250))
            slope = radiance / (self.scene_counts - self.space_counts)
            coefficients = 0, round(slope * 2**30), round(-slope * self.space_counts * 2**22)
            yield struct.pack(">iii", *coefficients), self.scene_counts


def write_pass(folder, under, kelvin=lambda lat, lon: MSU_K, window_k=255.0):
    name = f"{under.start:%m%d%H%M}.{under.lon:.0f}"
    Stratosphere(under, window_k=window_k).write(folder / f"hirs.{name}")
    (folder / f"msu.{name}").write_bytes(msu_bytes(under, kelvin))


def ascent(station, when, lat, lon, kelvin):
    """Dry, and isothermal."""
    levels = [1013, 1000, 850, 700, 500, 400, 300, 200, 150, 100]
    text = f"#{station} {when:%Y %m %d %H} 9999 {len(levels):4d} ncdc6301 ncdc6301 {lat * 1e4:7.0f} {lon * 1e4:8.0f}\n"
    for level in levels:
        kind = "21" if level == 1013 else "10"
        text += f"{kind} -9999 {level * 100:6d} -9999 {(kelvin - 273.15) * 10:5.0f} -9999 -9999 -9999 -9999\n"
    return text


def write_fortnight(folder):
    """Four ships from Monday 3 December. The air is as warm as MSU 2 says, which swings from day to day."""

    def air_k(hour):
        return 250.05 + np.interp(hour, np.arange(48, 397, 12), np.random.default_rng(2).integers(-5, 6, 30))

    for hour in range(51, 384, 24):
        write_pass(folder / "tovs", tovs_pass(hours(hour)), lambda *_, hour=hour: (222, air_k(hour), 227, 217))
    ships = {f"ZZV0000000{n}": at for n, at in enumerate([(44, -152), (46, -152), (44, -148), (46, -149)])}
    text = [ascent(name, hours(h), *at, air_k(h)) for name, at in ships.items() for h in range(48, 397, 12)]
    (folder / "igra.txt").write_text("".join(text))
    return air_k


def made_collocations(seed=1, rows=2400, continental_k=(2, -1, -1, 0, 0, 0, 0)):
    """Ten cloudy weeks. For the same radiances, continental air differs from maritime air by `continental_k`.

    The lowest layer follows the SST. Islands see only a narrow range of weather, and ships all of it.
    """
    random = np.random.default_rng(seed)
    site = random.choice(["ship", "island", "continent"], rows)
    weather = random.normal(0, np.where(site == "island", 0.3, 5)[:, None], (rows, 3))
    sea, slant = random.normal(0, 3, rows), random.uniform(0, 0.33, rows)
    shapes = np.array([[1, 1, 1, 0.9, 0.7, 0.2, -0.2], [0, -0.2, 0, 0.2, 0.5, 0.8, 0.3], [0, 0, 0, 0, 0, 0.3, 0.9]])
    layers = WINTER_K + weather @ shapes + random.normal(0, 1, (rows, 7))
    layers[:, 0] += 0.7 * sea
    layers[site == "continent"] += continental_k
    msu = np.array(MSU_K) + np.c_[random.normal(0, 4, rows) + 35 * (site == "continent"), weather]
    msu[:, 1] -= 20 * slant
    hirs = np.array(list(HIRS_K.values())) + random.normal(0, 2, (rows, 4))
    times = [datetime(1979, 11, 12) + timedelta(minutes=42 * row * 2400 // rows) for row in range(rows)]
    columns = {"time": [f"{when:%Y-%m-%dT%H:%MZ}" for when in times], "satellite": "TIROS-N", "station": site}
    columns |= {"site": site, "lat": random.uniform(32, 66, rows), "lon": -40, "clearness": 100, "simulated": 1}
    columns |= {"sst_k": np.where(site == "continent", np.nan, 283 + sea), "log_secant": slant}
    names = [*(f"msu{n}_k" for n in (1, 2, 3, 4)), *(f"hirs{n}_k" for n in HIRS_K), *LAYER_COLUMNS]
    values = np.c_[msu + random.normal(0, 0.3, msu.shape), hirs, layers]
    return pd.DataFrame(columns | dict(zip(names, values.T, strict=True)))
