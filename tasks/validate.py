"""From gathered data sets to the tables of the JPL workshops."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta
from itertools import combinations, product

import numpy as np

from config.errors import InputError
from config.settings import Settings
from sst_algorithms.arrays import Array
from sst_algorithms.swath import joined, take
from sst_algorithms.validation.cells import LAT_DEG, LON_DEG, SHAPE, ValidationLimits, in_box
from sst_algorithms.validation.spots import all_pairs_k
from sst_algorithms.validation.statistics import compare, overall_error_k, share_of
from sst_io.archive import Archive
from sst_io.grids import read_climatology
from sst_io.validation import DataSetSummary, Moments, Pair, ShipCheck, SpotPair, Triplet, Validation
from tasks.datasets import CLIMATOLOGY, DataSet, archive_blocks, period_ms, usable
from tasks.gather import NO_POINTS, Gathered

GLOBAL = "global"
# The paper's study area, and all else.
RAW_AREAS = {"60S-60N": (-60, 60, 0, 360), "everywhere": (-90, 90, 0, 360)}
CELL_LAT_DEG, CELL_LON_DEG = np.meshgrid(LAT_DEG, LON_DEG, indexing="ij")


def cell_means_k(found: Gathered, limits: ValidationLimits) -> dict[str, Array]:
    return {name: each.sums.mean_k(limits.least_ship_reports) for name, each in found.datasets.items()}


def _summary(dataset: DataSet, limits: ValidationLimits) -> DataSetSummary:
    sums, notes = dataset.sums, list(dataset.notes)
    regions = {
        name: Moments(**dict(zip(Moments.model_fields, sums.raw_moments(in_box(box)), strict=True)))
        for name, box in (RAW_AREAS | limits.regions | limits.bands).items()
    }
    cells = int(np.isfinite(sums.mean_k(limits.least_ship_reports)).sum())
    if thin := np.count_nonzero(sums.count) - cells:
        notes.append(f"{thin:,} cells with under {limits.least_ship_reports} ship reports are left out")
    if not sums.histogram.any():
        notes.append("it has no usable observation in the period")
    elif not regions[GLOBAL].count:
        notes.append("it lies outside the global region, so the tables leave it out; validation.regions can add one")
    return DataSetSummary(
        kinds=sorted(dataset.kinds),
        simulated=dataset.simulated,
        observations=sums.histogram.sum(),
        cut=sums.histogram.sum() - sums.count.sum(),
        cells=cells,
        mean_k=regions["60S-60N"].mean_k,
        sd_k=regions["60S-60N"].sd_k,
        used_in_fit=dataset.used_in_fit,
        regions=regions,
        notes=notes,
        rejected=dataset.rejected,
    )


def _pairs(means_k: dict[str, Array], limits: ValidationLimits) -> Iterator[Pair]:
    for region, box in (limits.regions | limits.bands).items():
        for first, second in combinations(means_k, 2):
            cells = in_box(box) & np.isfinite(means_k[first] + means_k[second])
            if cells.sum() >= limits.least_common_cells:
                columns = (values[cells] for values in (means_k[first], means_k[second], CELL_LAT_DEG, CELL_LON_DEG))
                yield Pair(region=region, first=first, second=second, figures=compare(*columns))


def _triplets(means_k: dict[str, Array], limits: ValidationLimits) -> Iterator[Triplet]:
    for region, box in limits.regions.items():
        for own in means_k:
            for second, third in combinations([name for name in means_k if name != own], 2):
                three = [means_k[name] for name in (own, second, third)]
                if (cells := in_box(box) & np.isfinite(sum(three))).sum() >= limits.least_common_cells:
                    share = share_of(*(values[cells] for values in (*three, CELL_LAT_DEG, CELL_LON_DEG)))
                    yield Triplet(region=region, dataset=own, second=second, third=third, figures=share)


def _spot_pairs(found: Gathered, limits: ValidationLimits) -> Iterator[SpotPair]:
    for spots in found.spots:
        points, platform = spots.references.points, spots.references.platform
        hours, distances_km = limits.spot_windows[platform]
        for (region, box), km in product(limits.regions.items(), distances_km):
            if (own := (spots.distance_km <= km) & in_box(box, points.lat_deg, points.lon_deg)).any():
                figures = compare(points.sst_k[own], spots.matched_k[own], points.lat_deg[own], points.lon_deg[own])
                names = {"region": region, "first": spots.references.dataset, "second": spots.dataset}
                yield SpotPair(**names, figures=figures, platform=platform, hours=hours, km=km)


def _ship_checks(found: Gathered, settings: Settings) -> Iterator[ShipCheck]:
    """L3C cells stand for the satellite: NOAA's observations were of about their size."""
    if not (settings.archive and len(found.ships.sst_k)):
        return
    archive, limits = Archive(settings.archive), settings.validation
    for manifest in archive.manifests(found.first, found.last):
        days = period_ms(manifest.date - timedelta(days=limits.ship_check_days - 1), manifest.date)
        sst = joined([NO_POINTS, *(points for _, points in archive_blocks(archive, manifest, "L3C", settings))])
        pairs_k = all_pairs_k(
            take(sst, usable(sst, None)), take(found.ships, usable(found.ships, days)), limits.ship_check_km
        )
        if len(pairs_k):
            yield ShipCheck(date=manifest.date, count=len(pairs_k), bias_k=pairs_k.mean(), sd_k=pairs_k.std())


def require_data(found: Gathered) -> None:
    if not any(each.sums.histogram.any() for each in found.datasets.values()):
        causes = [f"{entry.key}: {entry.reason}" for each in found.datasets.values() for entry in each.rejected]
        reason = "; ".join([f"no usable observation from {found.first} to {found.last}", *causes[:3]])
        raise InputError(", ".join(found.datasets), reason)


def validate(found: Gathered, settings: Settings) -> Validation:
    """As in the paper, the climatology takes part as a sensor whose anomalies are all zero."""
    limits = settings.validation
    means_k = cell_means_k(found, limits) | {CLIMATOLOGY: np.zeros(SHAPE)}
    triplets = list(_triplets(means_k, limits))
    variances_k2: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for triplet in triplets:
        variances_k2[triplet.region][triplet.dataset].append(triplet.figures.variance_k2)
    overall_k = {
        region: {name: overall_error_k(each) for name, each in own.items()} for region, own in variances_k2.items()
    }
    return Validation(
        first=found.first,
        last=found.last,
        simulated=any(each.simulated for each in found.datasets.values()),
        climatology=read_climatology(settings.climatology).name,
        datasets={name: _summary(each, limits) for name, each in found.datasets.items()},
        error_partition={name: error_k for name, error_k in overall_k.get(GLOBAL, {}).items() if name != CLIMATOLOGY},
        climatology_error_k=overall_k.get(GLOBAL, {}).get(CLIMATOLOGY, np.nan),
        error_partition_by_region=overall_k,
        triplets=triplets,
        pairs=list(_pairs(means_k, limits)),
        spots=list(_spot_pairs(found, limits)),
        ship_checks=list(_ship_checks(found, settings)),
    )
