"""The figures of a validation, and their files. These models are its JSON; what cannot be known is null."""

import datetime
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

import numpy as np

from sst_algorithms.arrays import Array
from sst_algorithms.validation.cells import LAT_DEG, LON_DEG, CellSums
from sst_algorithms.validation.statistics import Comparison, Share
from sst_io import netcdf
from sst_io.ghrsst import variables
from sst_io.manifest import Record, Rejection
from sst_io.tables import csv_text
from sst_io.times import midnight_ms


class Moments(Record):
    count: int
    mean_k: float
    sd_k: float


class DataSetSummary(Record):
    """`mean_k` and `sd_k` are of the raw anomalies from 60S to 60N, unweighted; `regions` has them elsewhere."""

    kinds: list[str]
    simulated: bool
    observations: int
    cut: int
    cells: int
    mean_k: float
    sd_k: float
    used_in_fit: int
    regions: dict[str, Moments]
    notes: list[str]
    rejected: list[Rejection]


class Pair(Record):
    region: str
    first: str
    second: str
    figures: Comparison


class SpotPair(Pair):
    platform: str
    hours: float
    km: float


class Triplet(Record):
    region: str
    dataset: str
    second: str
    third: str
    figures: Share


class ShipCheck(Record):
    date: datetime.date
    count: int
    bias_k: float
    sd_k: float


class Validation(Record):
    first: datetime.date
    last: datetime.date
    simulated: bool
    climatology: str
    datasets: dict[str, DataSetSummary]
    error_partition: dict[str, float]
    climatology_error_k: float
    error_partition_by_region: dict[str, dict[str, float]]
    triplets: list[Triplet]
    pairs: list[Pair]
    spots: list[SpotPair]
    ship_checks: list[ShipCheck]

    def document(self) -> dict[str, Any]:
        """With each row's figures beside its names."""
        document: dict[str, Any] = json.loads(self.model_dump_json(), parse_float=lambda text: round(float(text), 4))
        for key in ("triplets", "pairs", "spots"):
            document[key] = [{k: v for k, v in row.items() if k != "figures"} | row["figures"] for row in document[key]]
        return document


def _csv(rows: Sequence[Mapping[str, Any]], simulated: bool) -> bytes:
    columns: dict[str, Array] = {}
    for key, value in rows[0].items():
        values = [row[key] for row in rows]
        if isinstance(value, list):
            columns |= dict(zip((f"{key}_low", f"{key}_high"), np.array(values, float).T, strict=True))
        else:
            columns[key] = np.array(values, str if isinstance(value, str) else int if type(value) is int else float)
    return csv_text(columns | {"simulated": np.full(len(rows), str(simulated).lower())}).encode()


def table_files(validation: Validation) -> dict[str, bytes]:
    """By file name. A table with no row has no file."""
    document = validation.document()
    tables = {key: document[key] for key in ("pairs", "triplets", "spots", "ship_checks")}
    tables["datasets"] = [
        {"dataset": name, "region": region, **moments}
        for name, summary in document["datasets"].items()
        for region, moments in summary["regions"].items()
    ]
    files = {f"{key.replace('_', '-')}.csv": _csv(rows, validation.simulated) for key, rows in tables.items() if rows}
    return files | {"validation.json": json.dumps(document, indent=1).encode()}


def _period_attributes(title: str, first: datetime.date, last: datetime.date, simulated: bool) -> dict[str, str]:
    return {
        "Conventions": "CF-1.8",
        "title": "SIMULATED " * simulated + title,
        "history": f"made by sstflow {version('sstflow')}",
        "time_coverage_start": f"{first}T00:00:00Z",
        "time_coverage_end": f"{last + datetime.timedelta(days=1)}T00:00:00Z",
    }


def _floats(
    dimensions: tuple[str, ...], values: Array, long_name: str, units: str = "K", **more: str
) -> netcdf.Variable:
    attributes = {"long_name": long_name, "units": units, "_FillValue": np.float32(np.nan), **more}
    return netcdf.Variable(dimensions, "f4", np.where(np.isfinite(values), values, np.nan), attributes)


def cells_file(validation: Validation, sums: Sequence[CellSums], means_k: Array, normal_k: Array) -> bytes:
    """`means_k` are the cells that were compared: without those of too few ships."""
    cube, names = ("dataset", "lat", "lon"), np.array([name.encode() for name in validation.datasets])
    letters = names.view("S1").reshape(len(names), -1)
    contents = {
        "dataset": netcdf.Variable(("dataset", "letters"), "S1", letters, {"long_name": "data set"}),
        **variables.grid_axes(LAT_DEG, LON_DEG),
        "anomaly": _floats(cube, means_k, "mean of the raw anomalies"),
        "sst": _floats(cube, means_k + normal_k, "anomaly plus climatology", standard_name="sea_surface_temperature"),
        "count": netcdf.Variable(
            cube, "i4", np.array([each.count for each in sums]), {"long_name": "observations", "units": "1"}
        ),
        "spread": _floats(
            cube, np.array([each.spread_k() for each in sums]), "standard deviation of the raw anomalies"
        ),
        "minimum": _floats(cube, np.array([each.least_k for each in sums]), "lowest raw anomaly"),
        "maximum": _floats(cube, np.array([each.most_k for each in sums]), "highest raw anomaly"),
    }
    title = "Sea surface temperature anomalies in 2-degree cells"
    attributes = _period_attributes(title, validation.first, validation.last, validation.simulated)
    sizes = {"dataset": len(names), "letters": letters.shape[1], "lat": len(LAT_DEG), "lon": len(LON_DEG)}
    return netcdf.to_bytes(sizes, contents, attributes | {"climatology": validation.climatology})


@dataclass(frozen=True)
class MeanField:
    """Over the archived days of a period."""

    lat_deg: Array
    lon_deg: Array
    sst_k: Array
    anomaly_k: Array
    days_observed: Array
    days: int
    simulated: bool
    fingerprint: str


def mean_field_file(mean: MeanField, first: datetime.date, last: datetime.date) -> bytes:
    averaged = {"standard_name": "sea_surface_temperature", "cell_methods": "time: mean"}
    contents = {
        "time": variables.time_axis((midnight_ms(first) + midnight_ms(last + datetime.timedelta(days=1))) // 2),
        **variables.grid_axes(mean.lat_deg, mean.lon_deg),
        "analysed_sst": _floats(variables.GRID, mean.sst_k, "mean of the daily fields", "K", **averaged),
        "anomaly": _floats(variables.GRID, mean.anomaly_k, "mean of the daily fields minus the climatology"),
        "days_observed": _floats(variables.GRID, mean.days_observed, "days on which the point was observed", "1"),
    }
    attributes = _period_attributes("Monthly mean analysed sea surface temperature", first, last, mean.simulated)
    attributes |= {
        "comment": f"Of {mean.days} of the month's {(last - first).days + 1} days.",
        "fingerprint": mean.fingerprint,
    }
    return netcdf.to_bytes({"time": 1, "lat": len(mean.lat_deg), "lon": len(mean.lon_deg)}, contents, attributes)
