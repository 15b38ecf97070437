"""The AVHRR/HIRS method (Walton 1987, sections 3 to 5 and appendix A)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import Array, look_up
from sst_algorithms.flags import TargetTest, set_flag
from sst_algorithms.geometry import places_km, slant_of
from sst_algorithms.operation import SounderMethod
from sst_algorithms.swath import Candidates

USED_CHANNELS = (5, 7, 8, 10, 11)
# Ours. Spots lie 42 km apart along the track; the time keeps out the next orbit, which overlaps near the poles.
SPOT_REACH_KM = 45.0
SPOT_REACH_MS = 600_000
# The cut hangs on this warmest sample, so that a spike or two cannot move it.
WARM_RANK = 3


@dataclass(frozen=True)
class Spots:
    """A sounder's Earth views: (line, spot), with channels 1 to 19 on the last axis of `temperature_k`."""

    time_ms: Array
    lat_deg: Array
    lon_deg: Array
    temperature_k: Array


@dataclass(frozen=True)
class Soundings:
    """For each candidate, the nearest spot's temperatures (NaN if it has none) and the month's climatology."""

    h5_k: Array
    h7_k: Array
    h8_k: Array
    h10_k: Array
    h11_k: Array
    climatology_k: Array

    @property
    def found(self) -> Array:
        return np.isfinite(self.h8_k)


def collocate(pixels: Candidates, sounders: Sequence[Spots], climatology_k: Array) -> Soundings:
    from scipy.spatial import KDTree  # slow to import, and most orbits have no use for it

    def events(lat_deg: Array, lon_deg: Array, time_ms: Array) -> Array:
        return np.column_stack([places_km(lat_deg, lon_deg), time_ms * (SPOT_REACH_KM / SPOT_REACH_MS)])

    places, values = [np.empty((0, 4))], []
    for spots in sounders:
        used_k = spots.temperature_k[..., np.subtract(USED_CHANNELS, 1)]
        whole = np.isfinite(used_k).all(axis=-1)
        places.append(events(spots.lat_deg[whole], spots.lon_deg[whole], spots.time_ms[np.nonzero(whole)[0]]))
        values.append(used_k[whole])
    # The tree answers one past the last spot for a pixel that has none.
    table_k = np.concatenate([*values, np.full((1, len(USED_CHANNELS)), np.nan)]).astype(np.float32)
    _, nearest = KDTree(np.concatenate(places)).query(
        events(pixels.lat_deg, pixels.lon_deg, pixels.time_ms), distance_upper_bound=SPOT_REACH_KM
    )
    h5_k, h7_k, h8_k, h10_k, h11_k = table_k[nearest].T
    return Soundings(h5_k, h7_k, h8_k, h10_k, h11_k, climatology_k)


def truncated_normal(samples_k: Array, *, noise_k: float, cut_sigmas: float) -> tuple[Array, Array]:
    """The likeliest clear temperature of each row of samples, and how many samples it rests on.

    Clear samples differ only by Gaussian noise, and cloud is colder. With m the mean of those above a cut c, the
    clear value mu solves m = mu + sigma phi(z) / (1 - Phi(z)), where z = (c - mu) / sigma.
    """
    from scipy.special import erfcx

    above_warm = (samples_k - (warm_k := np.sort(samples_k, axis=1)[:, -WARM_RANK])[:, None]) / noise_k
    kept = np.abs(above_warm) <= cut_sigmas
    count = kept.sum(axis=1)
    # Samples that crowd against the cut are cloud's tail and have no stable solution: count none.
    excess = np.where(kept, above_warm, 0).sum(axis=1) / np.maximum(count, 1) + cut_sigmas
    count[excess < 0.5] = 0
    excess = np.maximum(excess, 0.5)
    z = -excess
    for _ in range(8):  # Newton's method
        hazard = np.sqrt(2 / np.pi) / erfcx(z / np.sqrt(2))
        z -= (hazard - z - excess) / (hazard * (hazard - z) - 1)
    return warm_k - (cut_sigmas + z) * noise_k, count


def _least_clear(sst_k: Array, lat_deg: Array, method: SounderMethod) -> Array:
    least = np.where(lat_deg >= 0, method.least_clear_north, method.least_clear_south)
    if method.warm_above_k is None:
        return least
    return np.where(sst_k > method.warm_above_k, method.least_clear_warm, least)


def sounder_sst(pixels: Candidates, seen: Soundings, field_k: Array, method: SounderMethod) -> tuple[Array, Array]:
    """SST, and the tests that failed: type 129 where there is a spot, else type 130 if that is in use."""
    t4_k, slant, found = pixels.t4_k, pixels.slant, seen.found
    clearness, correction_k = np.full((2, len(t4_k)), np.nan, np.float32)
    if (only := method.avhrr_only) is not None:
        clearness[~found] = only.discriminant.without_sounder(t4_k, seen.climatology_k, slant)[~found]
        correction_k[~found] = only.attenuation.without_sounder_k(field_k, slant)[~found]
    if (d := method.discriminant) and (a := method.attenuation):
        sounded = d.h8_minus_h5 * (seen.h8_k - seen.h5_k) + d.h10_minus_h11 * (seen.h10_k - seen.h11_k)
        clearness[found] = (d.without_sounder(t4_k, seen.climatology_k, slant) + sounded)[found]
        correction_k[found] = (a.without_sounder_k(field_k, slant) + a.field_minus_h11 * (field_k - seen.h11_k))[found]
    sst_k, lapse_k = t4_k + correction_k, seen.h8_k - seen.h7_k

    failures = np.zeros(len(t4_k), np.int32)
    apart_k = np.abs(t4_k - seen.h8_k - method.window_offset_k)
    cloudy = (clearness < _least_clear(sst_k, pixels.lat_deg, method)) | (clearness > method.most_clear)
    set_flag(failures, TargetTest.ZENITH, slant > slant_of(method.zenith_deg))
    set_flag(failures, TargetTest.NO_SOUNDER, np.isnan(sst_k))
    set_flag(failures, TargetTest.WINDOW_DIFFERENCE, apart_k > method.window_difference_k)
    set_flag(failures, TargetTest.LAPSE_RATE, lapse_k <= method.least_lapse_k)
    set_flag(failures, TargetTest.DISCRIMINANT, cloudy)
    set_flag(failures, TargetTest.CORRECTION_LIMIT, correction_k > method.largest_correction_k)
    if method.lapse_table_k is not None:
        corrected = found & ((pixels.lat_deg >= 0) | (not method.lapse_north_only))
        sst_k[corrected] += (look_up(method.lapse_table_k, sst_k) - lapse_k)[corrected]
    return sst_k, failures


def unlike_neighbours(lat_deg: Array, lon_deg: Array, sst_k: Array, *, radius_km: float, limit_k: float) -> Array:
    """Observations too far from the mean of the others around them. One that is alone passes."""
    from scipy.spatial import KDTree

    pairs = KDTree(places_km(lat_deg, lon_deg)).query_pairs(radius_km, output_type="ndarray")
    own, other = np.concatenate([pairs, pairs[:, ::-1]]).T
    total_k = np.bincount(own, sst_k[own] - sst_k[other], len(sst_k))
    return np.abs(total_k) > limit_k * np.bincount(own, minlength=len(sst_k))
