"""The weighted search-circle analysis (Walton 1987, appendix B.F; POD guide 5.2.1.3).

The sources give the scheme but no weights or radii: those are ours. Reliability is an inverse variance.
"""

from collections.abc import Sequence

import numpy as np

from sst_algorithms.arrays import KM_PER_DEGREE, Array, look_up
from sst_algorithms.collation import Cells
from sst_algorithms.field import AnalysisLimits, Anchors, Field, GridSpec, gradient_k_per_100km
from sst_algorithms.flags import Origin
from sst_algorithms.gridded import Layers
from sst_algorithms.retrieval import RetrievalLimits
from sst_algorithms.search_circle import Observations, sum_circles
from sst_algorithms.surface import LandMask


def initial_field(grid: GridSpec, anchors: Anchors, climatology: Layers, limits: AnalysisLimits) -> Field:
    sea = np.isfinite(anchors.lat_deg)
    sst_k = np.full(sea.shape, np.nan)
    sst_k[sea] = climatology.sample(anchors.lat_deg[sea], anchors.lon_deg[sea])
    error_k = np.where(sea, limits.error_of_climatology_k(anchors.inland), np.nan)
    return Field(
        lat_deg=grid.lat_deg,
        lon_deg=grid.lon_deg,
        sst_k=sst_k,
        error_k=error_k,
        reliability_per_k2=error_k**-2,
        gradient_k_per_100km=gradient_k_per_100km(grid.lat_deg, grid.lon_deg, sst_k),
        count=np.zeros(sea.shape, np.int32),
        age_days=np.zeros(sea.shape, np.int32),
        origin=np.where(sea, Origin.CLIMATOLOGY, Origin.LAND).astype(np.int8),
        inland=anchors.inland,
    )


def observations_of(tables: Sequence[Cells], retrieval: RetrievalLimits, limits: AnalysisLimits) -> Observations:
    def column(name: str) -> Array:
        return np.concatenate([np.empty(0), *(getattr(table, name) for table in tables)])

    count = column("count")
    return Observations(
        lat_deg=column("lat_deg"),
        lon_deg=column("lon_deg"),
        sst_k=column("sst_k"),
        reliability_per_k2=retrieval.uncertainty_of(column("quality").astype(int)) ** -2
        * np.where(column("night"), limits.night_reliability, 1),
        fullness=np.minimum(count / limits.full_cell_pixels, 1),
        count=count,
    )


def search_radius_km(field: Field, limits: AnalysisLimits) -> Array:
    spacing_km = (field.lat_deg[1] - field.lat_deg[0]) * KM_PER_DEGREE
    return look_up(limits.radius_spacings, field.gradient_k_per_100km) * spacing_km


def analyse(
    previous: Field, days_since: int, seen: Observations, anchors: Anchors, land: LandMask, limits: AnalysisLimits
) -> Field:
    """Update a field that is `days_since` old. A point that sees no observation keeps its value exactly."""
    sea = previous.origin != Origin.LAND
    sums = sum_circles(anchors.lat_deg[sea], anchors.lon_deg[sea], search_radius_km(previous, limits)[sea], seen, land)
    hit = sums.wr > 0
    updated = np.zeros(sea.shape, bool)
    updated[sea] = hit
    cells = sums.w[hit]
    observed_k = sums.wr_sst[hit] / sums.wr[hit]
    # Averaging removes only the part of the error that the observations do not share.
    shared = limits.shared_error_fraction
    observed_reliability = sums.wr[hit] / cells / (shared + (1 - shared) / cells)

    drift_k2 = limits.drift_k2_per_day * days_since
    reliability = 1 / (1 / previous.reliability_per_k2 + drift_k2)
    variance_k2 = np.minimum(previous.error_k**2 + drift_k2, np.maximum(previous.error_k, limits.largest_error_k) ** 2)
    gain = observed_reliability / (observed_reliability + reliability[updated])
    sst_k = previous.sst_k.copy()
    sst_k[updated] += gain * (observed_k - sst_k[updated])
    # Many observations that still disagree show that the field is worse than it believes. That widens tomorrow's
    # reference test and gives tomorrow's observations more weight, which is how a wrong field recovers.
    disagreement_k = limits.disagreement_share * (observed_k - sst_k[updated]) * cells / (cells + 1)
    reliability[updated] = 1 / (gain / observed_reliability + disagreement_k**2)
    variance_k2[updated] = (1 - gain) ** 2 * variance_k2[updated] + gain**2 / observed_reliability + disagreement_k**2

    count = np.zeros(sea.shape, np.int32)
    count[sea] = sums.count
    carried = np.minimum(previous.origin, np.int8(Origin.CARRIED_FORWARD))
    return Field(
        lat_deg=previous.lat_deg,
        lon_deg=previous.lon_deg,
        sst_k=sst_k,
        error_k=np.sqrt(variance_k2),
        reliability_per_k2=reliability,
        gradient_k_per_100km=gradient_k_per_100km(previous.lat_deg, previous.lon_deg, sst_k),
        count=count,
        age_days=np.where(sea & ~updated, previous.age_days + days_since, 0),
        origin=np.where(updated, np.int8(Origin.UPDATED), carried),
        inland=previous.inland,
    )
