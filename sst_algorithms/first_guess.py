"""What is believed about a pixel before it is retrieved."""

from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import KM_PER_DEGREE, Array
from sst_algorithms.field import AnalysisLimits, Field
from sst_algorithms.flags import Origin
from sst_algorithms.gridded import Gridded, Layers
from sst_algorithms.surface import cell_centres, cell_values

ICE_RASTER_DEG = 0.5
# The standard deviation of a linear slope across one cell, as a share of its rise.
SLOPE_SPREAD = 1 / np.sqrt(12)


@dataclass(frozen=True)
class Guess:
    sst_k: Array
    error_k: Array
    age_days: Array


@dataclass(frozen=True)
class FirstGuess:
    """A field where there is one, the climatology elsewhere. `field` stacks SST, error and age."""

    climatology: Layers
    limits: AnalysisLimits
    field: Gridded | None = None

    def at(self, lat_deg: Array, lon_deg: Array, inland: Array) -> Guess:
        if self.field is None:
            sst_k, error_k, age_days = np.full((3, len(lat_deg)), np.nan, np.float32)
        else:
            sst_k, error_k, age_days = self.field.sample(lat_deg, lon_deg)
        missing = np.isnan(sst_k)
        sst_k[missing] = self.climatology.sample(lat_deg[missing], lon_deg[missing])
        error_k[missing] = self.limits.error_of_climatology_k(inland[missing])
        age_days[missing] = 0
        return Guess(sst_k, error_k, age_days)


def guess_from_field(field: Field, days_since: int, climatology: Layers, limits: AnalysisLimits) -> FirstGuess:
    """Points never observed, or not for a long time, belong to another season: the day's climatology stands in."""
    age_days = field.age_days + (days_since - 1)
    sea = field.origin != Origin.LAND
    stale = sea & ((field.origin == Origin.CLIMATOLOGY) | (age_days > limits.trusted_age_days))
    sst_k = np.where(stale, climatology.sample(field.lat_deg[:, None], field.lon_deg), field.sst_k)
    # The field cannot resolve a front, so it says less about a single pixel there.
    spacing_100km = (field.lat_deg[1] - field.lat_deg[0]) * KM_PER_DEGREE / 100
    unresolved_k = field.gradient_k_per_100km * spacing_100km * SLOPE_SPREAD
    error_k = np.sqrt(field.error_k**2 + limits.drift_k2_per_day * days_since + unresolved_k**2)
    error_k = np.where(stale, limits.error_of_climatology_k(field.inland), error_k)
    stack = np.stack([sst_k, error_k, np.where(sea, age_days, np.nan)])
    return FirstGuess(climatology, limits, Gridded(field.lat_deg, field.lon_deg, stack))


def guess_from_grid(sst_k: Gridded, climatology: Layers, limits: AnalysisLimits) -> FirstGuess:
    """A user's grid, of unknown accuracy, is trusted as far as the climatology is."""
    zero = sst_k.values * 0
    stack = np.stack([sst_k.values, zero + limits.climatology_error_k, zero])
    return FirstGuess(climatology, limits, Gridded(sst_k.lat_deg, sst_k.lon_deg, stack))


def likely_ice(climatology: Layers, *, ice_climatology_k: float) -> Array:
    """A global raster, true where the climatology is near the freezing point of sea water."""
    lat_deg, lon_deg = cell_centres(ICE_RASTER_DEG)
    return climatology.sample(lat_deg[:, None], lon_deg) <= ice_climatology_k


def ice_on_field(field: Field, ice_raster: Array, *, trusted_age_days: int) -> Array:
    """Grid points where ice is likely and no open water was seen lately."""
    seen_lately = (field.origin >= Origin.CARRIED_FORWARD) & (field.age_days <= trusted_age_days)
    icy = cell_values(ice_raster, *np.meshgrid(field.lat_deg, field.lon_deg, indexing="ij"))
    return icy & ~seen_lately & ~field.inland & (field.origin != Origin.LAND)
