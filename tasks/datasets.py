"""The data sets of a validation, as streams of raw anomalies."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from config.errors import InputError, SettingsError
from config.satellites import satellites
from config.settings import Settings
from sst_algorithms.arrays import MS_PER_DAY, Array
from sst_algorithms.flags import Quality
from sst_algorithms.reports import Reports
from sst_algorithms.swath import take
from sst_algorithms.validation.cells import CellSums, Points
from sst_io import netcdf
from sst_io.archive import Archive
from sst_io.catalogue import Period
from sst_io.grids import Climatology
from sst_io.manifest import Manifest, Output, Rejection
from sst_io.observations import Block, SstFile, is_in_situ, is_simulated
from sst_io.packing import content_of, head_of
from sst_io.store import Store, list_source, open_store, read_whole, valid_text
from sst_io.times import midnight_ms, moment
from tasks.insitu import checked, read_files, span_for
from tasks.progress import counted

CLIMATOLOGY = "climatology"


@dataclass
class DataSet:
    name: str
    sums: CellSums
    kinds: set[str] = field(default_factory=set)
    simulated: bool = False
    notes: list[str] = field(default_factory=list)
    rejected: list[Rejection] = field(default_factory=list)
    used_in_fit: int = 0  # reports that were left out for that reason


def named_paths(arguments: list[str]) -> dict[str, str]:
    named: dict[str, str] = {}
    for argument in arguments:
        name, _, path = argument.partition("=")
        if not (name.strip() and path):
            raise SettingsError(f"--dataset {argument}: expected NAME=PATH")
        if name.strip() in named:
            raise SettingsError(f"--dataset: {name} is named twice; put its files in one folder")
        named[valid_text(name.strip())] = path
    return named


def period_ms(first: date, last: date) -> Period:
    return midnight_ms(first), midnight_ms(last) + MS_PER_DAY


def as_anomalies(points: Points, climatology: Climatology, *, monthly: bool = False) -> Points:
    """The climatology is interpolated to each place and day; a monthly mean is set against the month's own."""
    normal_k, days = np.empty(len(points.sst_k), np.float32), points.time_ms // MS_PER_DAY
    for day in np.unique(days) if len(days) and days.min() != days.max() else days[:1]:
        own, when = days == day, moment(day * MS_PER_DAY).date()
        layers = climatology.of_month(when) if monthly else climatology.on(when)
        normal_k[own] = layers.sample(points.lat_deg[own], points.lon_deg[own])
    return Points(points.time_ms, points.lat_deg, points.lon_deg, points.sst_k - normal_k)


def usable(points: Points, period: Period | None) -> Array:
    timely = (points.time_ms >= period[0]) & (points.time_ms < period[1]) if period else True
    return np.isfinite(points.sst_k) & timely


def own_least_quality(manifest: Manifest, output: Output, settings: Settings) -> int:
    """All that NOAA's operation accepted counts. A four-channel satellite never reaches 5, so it is let off one."""
    if manifest.decided_by["settings"]["recipe"] == "historical":
        return Quality.WORST_QUALITY
    four_channel = (s.name.replace("-", "") for s in satellites().values() if 5 not in s.thermal_channels)
    return settings.validation.least_quality - any(f"_{name}-" in output.key for name in four_channel)


def archive_blocks(
    archive: Archive, manifest: Manifest, level: str, settings: Settings
) -> Iterator[tuple[str, Points]]:
    """A day's SST, as 'day' or 'night'. Twilight counts as day."""
    for output in (output for output in manifest.outputs if output.level == level):
        with netcdf.open_bytes(name := archive.store.url(output.key), archive.read_output(output)) as dataset:
            for block in SstFile(name, dataset).blocks(0, own_least_quality(manifest, output, settings)):
                if block.night is None:
                    yield "night" if re.search(r"-night[-_]", output.key) else "day", block.points
                else:
                    yield from (("day", take(block.points, ~block.night)), ("night", take(block.points, block.night)))


def sort_files(url: str) -> tuple[str, list[str], list[str]]:
    """The store, the keys that may be in situ reports, and those of other netCDF."""
    store_url, keys = list_source(url)
    store, reports, grids = open_store(store_url), list[str](), list[str]()
    for key in keys:
        try:
            is_netcdf = head_of(key, store.read(key, 4096), 8).startswith(netcdf.SIGNATURES)
        except InputError:
            is_netcdf = False  # and is told of when it is read
        (grids if is_netcdf else reports).append(key)
    # iQuam is netCDF too. A folder holds one kind, so its first file tells.
    if grids:
        with suppress(InputError), netcdf.open_bytes(grids[0], _content(store, grids[0])) as dataset:
            if is_in_situ(dataset):
                return store_url, reports + grids, []
    return store_url, reports, grids


def _content(store: Store, key: str) -> bytes:
    return content_of(store.url(key), read_whole(store, key))


def checked_reports(
    place: tuple[str, list[str]], first: date, last: date, settings: Settings
) -> tuple[Reports, list[Rejection]]:
    """With those of the days before, which the checks need."""
    reports, rejected = read_files([place], settings, span_for(first, last, settings))
    return checked(reports, settings), rejected


def netcdf_blocks(
    dataset: DataSet, store_url: str, keys: list[str], period: Period, settings: Settings
) -> Iterator[tuple[Points, bool]]:
    """SST, and whether it is a monthly mean. A file that cannot be used is listed, and the others go on."""
    store, undecided, steps = open_store(store_url), [], 0

    def blocks_of(key: str, lone_is_monthly: bool | None) -> Iterator[tuple[Block, bool]]:
        nonlocal steps
        try:
            with netcdf.open_bytes(name := valid_text(store.url(key)), _content(store, key)) as opened:
                file = SstFile(name, opened)
                if (monthly := lone_is_monthly if file.monthly is None else file.monthly) is None:
                    undecided.extend([key] * len(file.steps_in(period, monthly=False)))
                    return
                if file.time is None:
                    dataset.notes.append(f"{key} has no time, and is taken as the mean of this period")
                    file.steps_ms[:], monthly = np.mean(period), True
                for step in file.steps_in(period, monthly=monthly):
                    steps += 1
                    dataset.simulated |= is_simulated(opened)
                    dataset.kinds.add("swath" if file.is_swath else "monthly grid" if monthly else "daily grid")
                    yield from ((block, monthly) for block in file.blocks(step, settings.validation.least_quality))
        except InputError as error:
            dataset.rejected.append(Rejection(key=valid_text(store.url(key)), reason=error.reason))

    for key in counted(keys, f"reading {dataset.name}", len(keys)):
        yield from ((block.points, monthly) for block, monthly in blocks_of(key, None))
    # A field that does not say how long it stands for is the month's if it is the only one.
    lone = len(undecided) == 1 and not steps and period[1] - period[0] > MS_PER_DAY
    for key in undecided:
        yield from ((block.points, monthly) for block, monthly in blocks_of(key, lone))
