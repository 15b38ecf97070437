"""Read each data set of a validation once: into its cells, and against the points of those before it."""

from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np

from config.errors import SettingsError
from config.settings import Settings
from sst_algorithms.arrays import MS_PER_DAY, Array
from sst_algorithms.reports import ANONYMOUS, ARGO, BUOYS, SHIP, ReportFlag, Reports
from sst_algorithms.swath import joined, take
from sst_algorithms.validation.cells import CellSums, Points
from sst_algorithms.validation.spots import SpotMatcher
from sst_io.archive import IDENTITY_KEY, Archive
from sst_io.grids import read_climatology
from sst_io.manifest import Rejection
from sst_io.store import locate_source, open_store, valid_text
from tasks import datasets
from tasks.datasets import CLIMATOLOGY, DataSet, as_anomalies, usable
from tasks.independence import NO_TRAINING, training_of
from tasks.progress import counted
from tasks.sources import insitu_catalogue

OWN_NAME = "sstflow"
NO_POINTS = Points(*np.empty((4, 0)))
# Of a satellite's observations, so many a block stand as references for the data sets after it.
SAMPLED_POINTS, MOST_SAMPLES = 100, 100_000
UNPLACEABLE = ReportFlag.PRODUCER | ReportFlag.NO_POSITION | ReportFlag.RANGE


@dataclass
class References:
    """Anomalies of one data set that share a row of the paper's table 4."""

    dataset: str
    platform: str
    points: Points


@dataclass
class Spots:
    """For each of the references, the other data set's nearest anomaly and its distance."""

    references: References
    dataset: str
    matched_k: Array
    distance_km: Array


@dataclass
class Gathered:
    first: date
    last: date
    datasets: dict[str, DataSet] = field(default_factory=dict)
    spots: list[Spots] = field(default_factory=list)
    ships: Points = NO_POINTS  # SST, not anomalies, with those of the days before


class _Reading:
    """One data set on its way in."""

    def __init__(self, name: str, gatherer: "_Gatherer") -> None:
        limits, found = gatherer.settings.validation, gatherer.found
        if name in found.datasets or name == CLIMATOLOGY:
            raise SettingsError(f"--dataset: the name {name} is taken")
        self.gatherer, self.earlier, self.samples = gatherer, list(gatherer.references), [NO_POINTS]
        self.dataset = found.datasets[name] = DataSet(name, CellSums(limits.largest_anomaly_k))
        windows = [limits.spot_windows[each.platform] for each in self.earlier]
        hours = (
            np.repeat([hours for hours, _ in windows], [len(each.points.sst_k) for each in self.earlier])
            if windows
            else np.empty(0)
        )
        reach_km = max((max(km) for _, km in windows), default=1)
        self.matcher = SpotMatcher(joined([NO_POINTS, *(each.points for each in self.earlier)]), hours, reach_km)

    def add(self, sst: Points, *, monthly: bool = False) -> None:
        sst = take(sst, usable(sst, None if monthly else self.gatherer.period))
        anomalies = as_anomalies(sst, self.gatherer.climatology, monthly=monthly)
        anomalies = take(anomalies, usable(anomalies, None))
        self.dataset.sums.add(anomalies)
        if not monthly and (count := len(anomalies.sst_k)):
            self.matcher.offer(anomalies)
            self.samples.append(take(anomalies, self.gatherer.random.choice(count, min(count, SAMPLED_POINTS), False)))

    def end(self) -> None:
        start = 0
        for references in self.earlier:
            own = slice(start, start := start + len(references.points.sst_k))
            found = self.matcher.matched_k[own], self.matcher.distance_km[own]
            self.gatherer.found.spots.append(Spots(references, self.dataset.name, *found))
        if count := len((samples := joined(self.samples)).sst_k):
            thinned = take(samples, slice(None, None, count // MOST_SAMPLES + 1))
            self.gatherer.references.append(References(self.dataset.name, "satellite", thinned))


class _Gatherer:
    def __init__(self, first: date, last: date, settings: Settings) -> None:
        self.settings, self.found, self.period = settings, Gathered(first, last), datasets.period_ms(first, last)
        self.climatology, self.random = read_climatology(settings.climatology), np.random.default_rng(0)
        self.references: list[References] = []
        self.training = NO_TRAINING

    def _keep_ships(self, reports: Reports, anomaly_k: Array) -> None:
        """Walton's check has no quality control but a gross one."""
        limits, sst = self.settings.validation, Points(reports.time_ms, reports.lat_deg, reports.lon_deg, reports.sst_k)
        recent = reports.time_ms >= self.period[0] - limits.ship_check_days * MS_PER_DAY
        ships = (reports.platform_type == SHIP) & (np.abs(anomaly_k) <= limits.ship_check_anomaly_k)
        self.found.ships = joined([self.found.ships, take(sst, ships & recent)])

    def add_reports(self, name: str, reports: Reports, rejected: list[Rejection], *, simulated: bool) -> None:
        reading, limits = _Reading(name, self), self.settings.validation
        dataset, used = reading.dataset, self.training.used(reports)
        dataset.kinds, dataset.rejected, dataset.simulated = {"in situ"}, rejected, simulated
        timely = (reports.time_ms >= self.period[0]) & (reports.time_ms < self.period[1])
        # The paper's own cut takes the place of our check against the climatology.
        failing = ~(ReportFlag.CLIMATOLOGY | ReportFlag.NO_HOUR) if limits.quality_control else UNPLACEABLE
        flagged, dataset.used_in_fit = reports.flags & int(failing) != 0, int((used & timely).sum())
        if count := int((flagged & timely & ~used).sum()):
            dataset.notes.append(f"{count:,} of its {timely.sum():,} reports fail quality control and are left out")
        if dataset.used_in_fit:
            dataset.notes.append(
                f"{dataset.used_in_fit:,} reports went into the coefficients in force and are left out"
            )
        if shared := len(np.setdiff1d(np.intersect1d(reports.platform_id[timely], self.training.platforms), ANONYMOUS)):
            dataset.notes.append(
                f"{shared:,} of its platforms gave reports to the fit, so it is not wholly independent"
            )
        placed = ~used & (reports.flags & int(UNPLACEABLE) == 0)
        reports, kept = take(reports, placed), (timely & ~flagged)[placed]
        anomalies = as_anomalies(
            Points(reports.time_ms, reports.lat_deg, reports.lon_deg, reports.sst_k), self.climatology
        )
        self._keep_ships(reports, anomalies.sst_k)
        kept &= np.isfinite(anomalies.sst_k)
        dataset.sums.add(take(anomalies, kept), reports.platform_type[kept] == SHIP)
        kept &= reports.flags & int(ReportFlag.NO_HOUR) == 0
        reading.matcher.offer(take(anomalies, kept))
        reading.end()
        kinds = reports.platform_type
        platform = np.select(
            [kinds == ARGO, np.isin(kinds, BUOYS), kinds == SHIP], ["profile", "buoy", "ship"], "profile"
        )
        self.references += [
            References(name, str(p), take(anomalies, kept & (platform == p))) for p in np.unique(platform[kept])
        ]

    def add_archive(self, name: str, archive: Archive, level: str) -> None:
        readings = {period: _Reading(f"{name} {period}", self) for period in ("day", "night")}
        days = list(archive.days(self.found.first, self.found.last))
        for manifest in (archive.manifest(*day) for day in counted(days, f"reading the days of {name}", len(days))):
            for period, sst in datasets.archive_blocks(archive, manifest, level, self.settings):
                readings[period].add(sst)
                readings[period].dataset.simulated |= manifest.simulated
        for reading in readings.values():
            reading.dataset.kinds = {"swath" if level == "L2P" else "L3C cells"}
            if absent := (self.found.last - self.found.first).days + 1 - len(days):
                reading.dataset.notes.append(f"the archive lacks {absent} of the period's days")
            reading.end()

    def add_netcdf(self, name: str, store_url: str, keys: list[str], others: list[str]) -> None:
        reading = _Reading(name, self)
        reading.dataset.rejected += [
            Rejection(key=valid_text(key), reason="not netCDF, as its other files are") for key in others
        ]
        for sst, monthly in datasets.netcdf_blocks(reading.dataset, store_url, keys, self.period, self.settings):
            reading.add(sst, monthly=monthly)
        reading.end()


def _is_archive(url: str) -> bool:
    store_url, key = locate_source(url)
    return key is None and open_store(store_url).exists(IDENTITY_KEY)


def gather(first: date, last: date, level: str, settings: Settings) -> Gathered:
    """`level` is that of our own SST: L2P for every pixel, or L3C."""
    gatherer, named = _Gatherer(first, last, settings), settings.validation.datasets
    archives = {OWN_NAME: Archive(settings.archive)} if settings.archive else {}
    archives |= {name: Archive(url) for name, url in named.items() if _is_archive(url)}
    files = {name: datasets.sort_files(url) for name, url in named.items() if not _is_archive(url)}
    since = first - timedelta(days=settings.validation.ship_check_days + 1)
    for archive in archives.values():
        archive.existing_recipe()
        gatherer.training = training_of(archive, archive.manifests(first, last), since, gatherer.training)
    if catalogue := insitu_catalogue(first, last, settings, keep=False):
        listing = catalogue.near(*catalogue.period)
        keys = [file.key for file in listing.files]
        reports, rejected = datasets.checked_reports((listing.store_url, keys), first, last, settings)
        for name, own in (("buoys", np.isin(reports.platform_type, BUOYS)), ("ships", reports.platform_type == SHIP)):
            gatherer.add_reports(name, take(reports, own), rejected, simulated=_says_simulated(keys))
    for name, (store_url, others, grids) in files.items():
        if not grids:
            reports, rejected = datasets.checked_reports((store_url, others), first, last, settings)
            gatherer.add_reports(name, reports, rejected, simulated=_says_simulated(others))
    for name, archive in archives.items():
        gatherer.add_archive(name, archive, level)
    for name, (store_url, others, grids) in files.items():
        if grids:
            gatherer.add_netcdf(name, store_url, grids, others)
    return gatherer.found


def _says_simulated(keys: list[str]) -> bool:
    return any("SIMULATED" in key for key in keys)
