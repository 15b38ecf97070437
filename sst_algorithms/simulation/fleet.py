"""Simulated buoys and ships, some of them faulty."""

from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import MS_PER_DAY, MS_PER_HOUR, wrap_longitude
from sst_algorithms.gridded import Gridded
from sst_algorithms.reports import DRIFTER, MOORED, SHIP, Reports
from sst_algorithms.simulation.ocean import FREEZING_K
from sst_algorithms.surface import LAND, LandMask
from sst_algorithms.swath import joined, take

# Share of the buoys' number, hours between reports, radius and period of a platform's loop, noise and own bias.
KINDS = {DRIFTER: (0.95, 3, 1.5, 60, 0.15, 0.05), MOORED: (0.05, 1, 0, 1, 0.15, 0.05), SHIP: (0.2, 6, 12, 20, 0.8, 0.4)}
FAULT_K, SPIKE_SHARE, LOST_SHARE, REPEAT_SHARE = 4.0, 0.003, 0.002, 0.005


@dataclass(frozen=True)
class Fleet:
    """`faulty_share` of the buoys read 4 K warm. Any platform has rare spikes, wrong positions and repeats."""

    buoys: int = 1000
    faulty_share: float = 1 / 30


def report_day(fleet: Fleet, midnight_ms: int, ocean: Gridded, land: LandMask, seed: int) -> Reports:
    parts = []
    for number, (kind, (share, step_hours, loop_deg, loop_days, noise_k, bias_k)) in enumerate(KINDS.items()):
        lasting, today = np.random.default_rng([seed, 2, number]), np.random.default_rng([seed, 3, number, midnight_ms])
        count = round(share * fleet.buoys)
        lat, lon = (
            np.degrees(np.arcsin(lasting.uniform(-0.9, 0.93, 3 * count + 20))),
            lasting.uniform(-180, 180, 3 * count + 20),
        )
        afloat = np.flatnonzero(land.at(lat, lon) != LAND)[:count]
        count, hours = len(afloat), np.arange(0, 24, step_hours)
        time_ms = midnight_ms + hours * MS_PER_HOUR + lasting.integers(0, 60 * step_hours, (count, 1)) * 60_000
        turn = 2 * np.pi * (time_ms / MS_PER_DAY / loop_days + lasting.random((count, 1)))
        lat, lon = (
            lat[afloat, None] + loop_deg * np.sin(turn),
            wrap_longitude(lon[afloat, None] + loop_deg * np.cos(turn)),
        )
        true_k = ocean.sample(lat, lon)
        faulty = (np.diff(np.floor(np.arange(count + 1) * fleet.faulty_share)) > 0) & (kind != SHIP)
        sst_k = (
            true_k
            + lasting.normal(0, bias_k, (count, 1))
            + FAULT_K * faulty[:, None]
            + today.normal(0, noise_k, lat.shape)
        )
        sst_k += (today.random(lat.shape) < SPIKE_SHARE) * today.choice([-6, 6], lat.shape)
        at_sea = (land.at(lat, lon) != LAND) & (true_k > FREEZING_K + 0.02)
        lat = np.where(today.random(lat.shape) < LOST_SHARE, -lat, lat)
        names = np.array([f"SIMULATED-{kind}-{n}" for n in range(count)], str)[np.nonzero(at_sea)[0]]
        kinds, flags = np.full(len(names), kind), np.zeros(len(names), np.int16)
        reports = Reports(time_ms[at_sea], lat[at_sea], lon[at_sea], sst_k[at_sea], names, kinds, flags)
        parts += [reports, take(reports, today.random(len(names)) < REPEAT_SHARE)]
    return joined(parts)
