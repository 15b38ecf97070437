"""In situ reports, and their quality control. It flags and never deletes."""

from dataclasses import dataclass, replace
from enum import IntFlag

import numpy as np

from sst_algorithms.arrays import MS_PER_DAY, MS_PER_HOUR, Array, check_positive
from sst_algorithms.flags import set_flag
from sst_algorithms.geometry import distance_km, places_km
from sst_algorithms.surface import LAND, LandMask
from sst_algorithms.swath import take

SHIP, DRIFTER, MOORED, ARGO, OTHER, UNKNOWN = "ship", "drifter", "moored", "argo", "other", "unknown"
# Ships and coastal stations are the lesser sort. A table that names no type is taken to be of buoys.
BUOYS = (DRIFTER, MOORED, ARGO, UNKNOWN)
# Call signs that many platforms share.
ANONYMOUS = ("", "SHIP", "MASKSTID", "PLAT", "BUOY", "RIGG")


class ReportFlag(IntFlag):
    PRODUCER = 1 << 0
    NO_HOUR = 1 << 1
    NO_POSITION = 1 << 2
    RANGE = 1 << 3
    LAND = 1 << 4
    DUPLICATE = 1 << 5
    TRACK = 1 << 6
    SPIKE = 1 << 7
    CLIMATOLOGY = 1 << 8
    PLATFORM = 1 << 9


@dataclass(frozen=True)
class Reports:
    time_ms: Array
    lat_deg: Array
    lon_deg: Array
    sst_k: Array
    platform_id: Array
    platform_type: Array
    flags: Array


@dataclass(frozen=True)
class QualityLimits:
    """Explained, with their sources, in the recipe."""

    sst_limits_k: tuple[float, float]
    climatology_k: float
    ship_km_per_hour: float
    buoy_km_per_hour: float
    position_km: float
    spike_k: float
    spike_per_hour_k: float
    spike_per_km_k: float
    history_days: int
    platform_least_reports: int
    platform_radius_km: float
    platform_k: float
    lone_platform_k: float

    def __post_init__(self) -> None:
        check_positive(self, "history_days", "platform_least_reports", "platform_radius_km")


def in_order(reports: Reports) -> Reports:
    """By time, then by all else: so the order of the files changes nothing."""
    r = reports
    return take(r, np.lexsort((r.platform_type, r.sst_k, r.lon_deg, r.lat_deg, r.flags, r.platform_id, r.time_ms)))


def _duplicates(r: Reports, named: Array) -> Array:
    """All but the first of one platform's reports of one minute, or of anyone's that are alike in everything."""
    platform = np.where(named, np.unique(r.platform_id, return_inverse=True)[1], -1 - np.arange(len(named)))
    alike = (np.rint(np.nan_to_num(values, nan=999) * 100) for values in (r.lat_deg, r.lon_deg, r.sst_k))
    repeated, minute = np.zeros(len(named), bool), r.time_ms // 60_000
    for columns in ((minute, platform), (minute, *alike)):
        order = np.lexsort((r.flags != 0, *columns))
        repeated[order[1:]] |= np.all([np.diff(column[order]) == 0 for column in columns], axis=0)
    return repeated


def _odd_one_out(jump: Array, joined: Array) -> Array:
    """Reports that jump both from the one before and to the next; at a series' end, from a steady pair.

    Both arguments are of the steps between reports; `joined` is whether a step stays within one platform.
    """
    jump, steady = np.pad(jump & joined, 2), np.pad(~jump & joined, 2)
    into, out, has_before, has_next = jump[1:-2], jump[2:-1], (jump | steady)[1:-2], (jump | steady)[2:-1]
    return (into & out) | (into & ~has_next & steady[:-3]) | (out & ~has_before & steady[3:])


def _series_flags(r: Reports, limits: QualityLimits) -> tuple[Array, Array]:
    """Track and spike failures of reports that are in order of platform, then time."""
    joined, hours = r.platform_id[1:] == r.platform_id[:-1], np.diff(r.time_ms) / MS_PER_HOUR
    step_km, rise_k = distance_km(r.lat_deg[1:], r.lon_deg[1:], r.lat_deg[:-1], r.lon_deg[:-1]), np.diff(r.sst_k)
    speed = np.where(
        np.isin(r.platform_type[1:], (DRIFTER, MOORED, ARGO)), limits.buoy_km_per_hour, limits.ship_km_per_hour
    )
    allowed_k = limits.spike_k + limits.spike_per_hour_k * hours + limits.spike_per_km_k * step_km
    # Two jumps the same way are a front, not a spike.
    through = np.pad((rise_k[1:] * rise_k[:-1] > 0) & joined[1:] & joined[:-1], 1)
    return (
        _odd_one_out(step_km > limits.position_km + speed * hours, joined),
        _odd_one_out(np.abs(rise_k) > allowed_k, joined) & ~through,
    )


def _platforms_off(r: Reports, anomaly_k: Array, limits: QualityLimits) -> Array:
    """Platforms whose usual anomaly is unlike that of their neighbours. A real anomaly is shared, a fault is not."""
    from scipy.spatial import KDTree

    names, first, count = np.unique(r.platform_id, return_index=True, return_counts=True)
    middle, last = first + count // 2, first + count - 1
    usual_k = anomaly_k[np.lexsort((anomaly_k, r.platform_id))][middle]
    places = places_km(r.lat_deg[middle], r.lon_deg[middle])
    nearest = KDTree(places).query(places, k=range(2, 10), distance_upper_bound=limits.platform_radius_km)[1]
    around_k = np.ma.masked_invalid(np.append(usual_k, np.nan)[nearest])
    off = np.where(
        around_k.count(axis=1) >= 3,
        np.abs(usual_k - np.ma.median(around_k, axis=1).filled(0)) > limits.platform_k,
        np.abs(usual_k) > limits.lone_platform_k,
    )
    return names[
        off & (count >= limits.platform_least_reports) & (r.time_ms[last] - r.time_ms[first] >= MS_PER_DAY / 2)
    ]


def check_reports(reports: Reports, climatology_k: Array, land: LandMask, limits: QualityLimits) -> Reports:
    r, flags = reports, reports.flags.copy()
    placed, named = np.isfinite(r.lat_deg + r.lon_deg), ~np.isin(r.platform_id, ANONYMOUS)
    set_flag(flags, ReportFlag.NO_POSITION, ~placed)
    set_flag(flags, ReportFlag.RANGE, (r.sst_k < limits.sst_limits_k[0]) | (r.sst_k > limits.sst_limits_k[1]))
    set_flag(flags, ReportFlag.LAND, placed & (land.at(np.nan_to_num(r.lat_deg), np.nan_to_num(r.lon_deg)) == LAND))
    set_flag(flags, ReportFlag.DUPLICATE, _duplicates(replace(r, flags=flags), named))

    rows = np.flatnonzero((flags == 0) & named)
    rows = rows[np.lexsort((r.time_ms[rows], r.platform_id[rows]))]
    anomaly_k = r.sst_k - climatology_k
    if len(rows) > 1:
        off_track, spike = _series_flags(take(r, rows), limits)
        flags[rows[off_track]] |= ReportFlag.TRACK
        flags[rows[spike]] |= ReportFlag.SPIKE
        set_flag(
            flags, ReportFlag.PLATFORM, np.isin(r.platform_id, _platforms_off(take(r, rows), anomaly_k[rows], limits))
        )
    set_flag(flags, ReportFlag.CLIMATOLOGY, np.abs(anomaly_k) > limits.climatology_k)
    return replace(r, flags=flags)
