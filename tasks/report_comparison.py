"""The report's sections on the data sets: the displays of the JPL workshops' table 2."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice

import numpy as np

from sst_algorithms.arrays import ZERO_CELSIUS_K, Array
from sst_algorithms.validation.cells import HISTOGRAM_K, LAT_DEG, LON_DEG, ValidationLimits, in_box
from sst_io.report import pictures
from sst_io.report.page import Figure, Section, Table, interval, number, signed
from sst_io.report.pictures import short
from sst_io.validation import Pair, SpotPair, Triplet, Validation
from tasks.gather import Gathered
from tasks.report_archive import ANOMALY_LIMITS_K, SST_LIMITS_C
from tasks.validate import GLOBAL, cell_means_k

MOST_DRAWN, MOST_LISTED = 15, 50
DIFFERENCE_LIMITS_K = (-2, 2)
FIGURES = (
    "count",
    "correlation",
    "bias (K)",
    "its 95% interval",
    "SD (K)",
    "its 95% interval",
    "median (K)",
    "robust SD (K)",
)


def _figures(pair: Pair) -> list[str]:
    f = pair.figures
    spread = number(f.sd_k), interval(f.sd_interval_k), signed(f.median_k), number(f.robust_sd_k)
    return [f"{f.count:,}", number(f.correlation), signed(f.bias_k), interval(f.bias_interval_k), *spread]


def _titled(region: str, limits: ValidationLimits) -> str:
    south, north = (f"{abs(lat):g}°{'NS'[lat < 0] * bool(lat)}" for lat in limits.regions.get(region, (0, 0))[:2])
    return f"{region[:1].upper()}{region[1:]}, {south} to {north}" if region in limits.regions else region


def _caption(pairs: Sequence[Pair], first: str, second: str) -> str:
    found = (p.figures for p in pairs if (p.region, p.first, p.second) == (GLOBAL, first, second))
    return "".join(f"Bias {signed(f.bias_k)} K, SD {number(f.sd_k)} K, count {f.count:,}." for f in islice(found, 1))


def dataset_section(found: Gathered, validation: Validation, normal_k: Array, limits: ValidationLimits) -> Section:
    rows, notes, folds, means_k = [], [], [], cell_means_k(found, limits)
    for name, summary in validation.datasets.items():
        kinds = ", ".join(summary.kinds) + ", SIMULATED" * summary.simulated
        counts = (f"{count:,}" for count in (summary.observations, summary.cut, summary.cells))
        rows.append((name, kinds, *counts, signed(summary.mean_k), number(summary.sd_k)))
        notes += [(name, note) for note in summary.notes]
        notes += [(name, f"{entry.key}: {entry.reason}") for entry in summary.rejected[:MOST_LISTED]]
        if not summary.cells:
            continue
        sums, mean_k, raw = found.datasets[name].sums, means_k[name], summary.regions["everywhere"]
        cells, normal_c = np.isfinite(mean_k + normal_k), normal_k - ZERO_CELSIUS_K
        histogram = pictures.histogram_png(HISTOGRAM_K, sums.histogram.sum(axis=(0, 1)), limits.largest_anomaly_k)
        density = np.where(sums.count > 0, sums.count, np.nan)
        figures = [
            Figure(
                "Anomaly",
                pictures.map_png(LAT_DEG, LON_DEG, mean_k, "difference", ANOMALY_LIMITS_K, "SST minus climatology (K)"),
            ),
            Figure(
                "SST",
                pictures.map_png(
                    LAT_DEG, LON_DEG, mean_k + normal_c, "temperature", SST_LIMITS_C, "SST (°C)", contours=True
                ),
                "Contours every 5 °C.",
            ),
            Figure(
                "Density", pictures.map_png(LAT_DEG, LON_DEG, density, "count", None, "observations in a cell (count)")
            ),
            Figure(
                "Raw anomalies",
                histogram,
                f"Within the cut (dotted), at all latitudes: mean {signed(raw.mean_k)} K, SD {number(raw.sd_k)} K.",
            ),
            Figure(
                "Cells against the climatology",
                pictures.scatter_png(normal_c[cells], mean_k[cells], "climatology (°C)", "anomaly (K)"),
            ),
        ]
        regions = [
            (region, f"{m.count:,}", signed(m.mean_k), number(m.sd_k))
            for region, m in summary.regions.items()
            if m.count
        ]
        table = Table("Raw anomalies by region", ("region", "count", "mean (K)", "SD (K)"), regions)
        folds.append(Section(f"Maps and plots of {name}", figures=figures, tables=[table]))
    columns = ("data set", "kind", "observations", "cut", "cells", "mean (K)", "SD (K)")
    caption = (
        f"Mean and SD are of the raw anomalies from 60°S to 60°N. Those beyond {limits.largest_anomaly_k:g} K are cut."
    )
    tables = [Table("What was compared", columns, rows, 2, caption), Table("Notes", ("data set", "note"), notes, 2)]
    return Section(
        "Data sets", [f"Anomalies are against {validation.climatology}, in 2-degree cells."], tables=tables, folds=folds
    )


def _pair_folds(found: Gathered, validation: Validation, limits: ValidationLimits) -> Iterator[Section]:
    means_k = cell_means_k(found, limits)
    for first, second in combinations(means_k, 2):
        difference_k, label = means_k[second] - means_k[first], f"{short(second)} minus {short(first)} (K)"
        if (cells := np.isfinite(difference_k) & in_box(limits.regions[GLOBAL])).sum() >= limits.least_common_cells:
            fewer = np.minimum(found.datasets[first].sums.count, found.datasets[second].sums.count)[cells]
            labels = f"{short(first)}: anomaly (K)", f"{short(second)}: anomaly (K)"
            figures = [
                Figure(
                    "Difference",
                    pictures.map_png(LAT_DEG, LON_DEG, difference_k, "difference", DIFFERENCE_LIMITS_K, label),
                    _caption(validation.pairs, first, second),
                ),
                Figure(
                    "Anomalies, cell by cell",
                    pictures.scatter_png(means_k[first][cells], means_k[second][cells], *labels, diagonal=True),
                ),
                Figure(
                    "Difference against sampling",
                    pictures.scatter_png(
                        fewer,
                        difference_k[cells],
                        "observations of the sparser one in a cell (count)",
                        "difference (K)",
                        log_x=True,
                    ),
                ),
            ]
            yield Section(f"{second} against {first}", figures=figures)


def pair_section(found: Gathered, validation: Validation, limits: ValidationLimits) -> Section:
    def table(region: str) -> Table:
        rows = [(p.first, p.second, *_figures(p)) for p in validation.pairs if p.region == region]
        return Table(_titled(region, limits), ("first", "second", *FIGURES), rows, 2)

    others = [table(region) for region in (*limits.regions, *limits.bands) if region != GLOBAL]
    folds = [
        *islice(_pair_folds(found, validation, limits), MOST_DRAWN),
        Section("By region and latitude band", tables=others),
    ]
    text = "Over the cells that both have. Bias is the second minus the first. Intervals resample 10-degree boxes."
    return Section("Pairs", [text], tables=[table(GLOBAL)], folds=folds)


def _triplet_row(t: Triplet) -> list[str]:
    f = t.figures
    rms = "negative variance" if f.variance_k2 < 0 else number(f.rms_k)
    variances = (
        number(f.variance_k2, ".3f"),
        interval(f.variance_interval_k2, ".3f"),
        number(f.debiased_variance_k2, ".3f"),
    )
    return [t.dataset, t.second, t.third, f"{f.count:,}", rms, *variances]


def partition_section(validation: Validation) -> Section:
    by_region, rows = validation.error_partition_by_region, []
    for name in dict.fromkeys(name for errors in by_region.values() for name in errors):
        own = [t.figures.variance_k2 < 0 for t in validation.triplets if (t.region, t.dataset) == (GLOBAL, name)]
        errors = (
            "negative variance" if np.isnan(e.get(name, 0)) else number(e.get(name, np.nan)) for e in by_region.values()
        )
        rows.append((name, *errors, f"{sum(own)} of {len(own)}"))
    columns = (
        "error of",
        "with",
        "and",
        "cells",
        "rms error (K)",
        "variance (K²)",
        "its 95% interval",
        "without biases (K²)",
    )
    tables = [
        Table(region, columns, [_triplet_row(t) for t in validation.triplets if t.region == region], 3)
        for region in by_region
    ]
    text = [
        "Three data sets whose errors are independent can each be given its own. "
        "The climatology takes part: its error is the size of the true anomaly.",
        "Sets that share a source, such as one satellite by day and by night, look better than they are. "
        "A negative variance means that errors are shared, or too small to measure.",
    ]
    overall = Table("Rms error of a cell (K), over all triplets", ("data set", *by_region, "negative triplets"), rows)
    return Section("Error partition", text, tables=[overall], folds=[Section("Each triplet", tables=tables)])


def spot_section(found: Gathered, validation: Validation, limits: ValidationLimits) -> Section:
    def table(region: str) -> Table:
        pairs: list[SpotPair] = [p for p in validation.spots if p.region == region]
        rows = [(p.first, p.second, f"±{p.hours:g} h, {p.km:g} km", *_figures(p)) for p in pairs]
        return Table(_titled(region, limits), ("first", "second", "window", *FIGURES), rows, 3)

    figures: list[Figure] = []
    for spots in found.spots:
        first, platform = spots.references.dataset, spots.references.platform
        if (own := spots.distance_km <= max(limits.spot_windows[platform][1])).any() and len(figures) < MOST_DRAWN:
            labels = f"{short(first)}: anomaly (K)", f"{short(spots.dataset)}: anomaly (K)"
            picture = pictures.scatter_png(
                spots.references.points.sst_k[own], spots.matched_k[own], *labels, diagonal=True
            )
            figures.append(
                Figure(
                    f"{spots.dataset} against {first}", picture, f"Raw anomalies at all latitudes; {platform} window."
                )
            )
    folds = [
        Section("Scatter plots", figures=figures),
        Section("By region", tables=[table(r) for r in limits.regions if r != GLOBAL]),
    ]
    text = (
        "Each observation of the first, or a sample of a satellite's, against the nearest of the second in the window."
    )
    return Section("Spot matches", [text], tables=[table(GLOBAL)], folds=folds)
