"""Find and read MSU, HIRS, the SST and the radiosondes. A file that cannot be used is told of and passed over."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

import numpy as np

from config.errors import ArchiveError, InputError, SettingsError
from config.settings import Settings, required
from sst_algorithms.arrays import MS_PER_DAY
from sst_algorithms.gridded import Gridded, on_day
from sst_algorithms.sounder import SPOT_REACH_MS, Spots
from sst_algorithms.soundings.boxes import HIRS_CHANNELS, Boxes, Sampler, each_line_once, make_boxes
from sst_algorithms.soundings.collocation import Station
from sst_algorithms.soundings.layers import layer_means_k, virtual_k
from sst_io.archive import Archive
from sst_io.catalogue import ALWAYS, Catalogue, Period
from sst_io.grids import read_climatology, read_first_guess
from sst_io.igra import read_igra
from sst_io.land import land_mask
from sst_io.level1.hirs import HirsFile
from sst_io.level1.msu import MsuFile
from sst_io.level1.recognise import HEAD_BYTES, read_tovs, tovs_header
from sst_io.store import Store, list_source, open_store, read_whole, valid_text
from sst_io.times import days_from, midnight_ms, moment
from tasks.progress import counted


@dataclass
class Remarks:
    """What a run has to tell, each thing once."""

    left_out: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(valid_text(text))

    def leave_out(self, url: str, reason: str) -> None:
        self.left_out[valid_text(url)] = reason


@dataclass(frozen=True)
class DayBoxes:
    """One satellite's, with a margin each side of the day, so that a pass over midnight is whole."""

    day: date
    satellite: str
    simulated: bool
    boxes: Boxes
    sst_k: Sampler

    @property
    def span_ms(self) -> tuple[int, int]:
        return midnight_ms(self.day), midnight_ms(self.day) + MS_PER_DAY


def read_stations(url: str, span_ms: Period, settings: Settings, remarks: Remarks) -> list[Station]:
    (store_url, keys), own = list_source(url), settings.soundings
    store, found = open_store(store_url), defaultdict[str, dict[int, list[float]]](dict)
    for key in counted(keys, "radiosondes", len(keys)):
        try:
            ascents, notes = read_igra(store.url(key), read_whole(store, key), span_ms)
        except InputError as error:
            remarks.leave_out(store.url(key), error.reason)
            continue
        for note in notes:
            remarks.note(f"{store.url(key)}: {note}")
        for ascent in ascents:
            virtual = virtual_k(ascent.pressure_hpa, ascent.temperature_k, ascent.vapour_pressure_hpa)
            layers_k = layer_means_k(ascent.pressure_hpa, virtual, ascent.height_m, own.layers)
            # A wind-only ascent between two full ones must not part them.
            if np.isfinite(layers_k).any():
                found[ascent.station].setdefault(ascent.time_ms, [ascent.lat_deg, ascent.lon_deg, *layers_k])
    stations = []
    for name, by_time in sorted(found.items()):
        time_ms = sorted(by_time)
        rows, is_ship = np.array([by_time[each] for each in time_ms]), name.startswith(own.ship_prefixes)
        stations.append(Station(name, is_ship, np.array(time_ms), rows[:, 0], rows[:, 1], rows[:, 2:]))
    return stations


def _tovs_period(store: Store, key: str) -> Period:
    """Empty for AVHRR."""
    if (header := tovs_header(store.url(key), store.read(key, HEAD_BYTES))) is None:
        return ALWAYS[::-1]
    if header.span:
        return header.span
    time_ms = read_tovs(store.url(key), read_whole(store, key)).spots.time_ms
    return int(time_ms[0]), int(time_ms[-1])


class Inputs:
    """The satellites' side of a range of days; by default, of all that the source has."""

    def __init__(
        self, first: date | None, last: date | None, settings: Settings, remarks: Remarks, *, keep: bool = False
    ) -> None:
        self.settings, self.remarks, sst = settings, remarks, settings.soundings.sst
        self.source = settings.soundings.source or required(settings, "source")
        if not (sst or settings.archive):
            raise SettingsError("no SST: give --archive for its fields, or --sst FILE, or --sst climatology")
        self.archive = Archive(settings.archive) if settings.archive else None
        if self.archive and not sst:
            self.archive.existing_recipe()
        self.grid = read_first_guess(sst) if sst and sst != "climatology" else None
        start_ms = midnight_ms(first) - SPOT_REACH_MS if first else -np.inf
        span = start_ms, midnight_ms(last) + MS_PER_DAY + SPOT_REACH_MS if last else np.inf
        cache = self.archive.store if self.archive else None
        listing = Catalogue(self.source, "TOVS", _tovs_period, span, cache, keep=keep).near(*span)
        self.store = open_store(listing.store_url)
        for file in listing.files:
            if file.fault:
                remarks.leave_out(self.store.url(file.key), file.fault)
        self.files = [file for file in listing.files if not file.fault and file.first_ms <= file.last_ms]
        spans = ((moment(int(file.first_ms)).date(), moment(int(file.last_ms)).date()) for file in self.files)
        days = {day for span in spans for day in days_from(*span)}
        self.days = sorted(day for day in days if (first or day) <= day <= (last or day))

    def _sst(self, day: date) -> tuple[Sampler, bool] | None:
        """The day's SST, and whether it is simulated."""
        if (grid := self.grid) is not None:
            return (on_day(grid, day) if len(grid.values) == 12 else replace(grid, values=grid.values[0])).sample, False
        if self.settings.soundings.sst:
            return read_climatology(self.settings.climatology).on(day).sample, False
        assert self.archive
        try:
            manifest = self.archive.current(day) or self.archive.before(day)
            if manifest is None or day - manifest.date > timedelta(days=self.settings.soundings.field_age_days):
                self.remarks.note(f"{day}: passed over, as the archive has no SST field for it")
                return None
            analysed = self.archive.read_field(manifest)
        except ArchiveError as error:
            self.remarks.note(f"{day}: passed over: {error}")
            return None
        if manifest.date != day:
            self.remarks.note(f"{day}: the SST is that of {manifest.date}")
        return Gridded(analysed.lat_deg, analysed.lon_deg, analysed.sst_k).sample, manifest.simulated

    def _read(self, day: date) -> Iterator[MsuFile | HirsFile]:
        start_ms, end_ms = midnight_ms(day) - SPOT_REACH_MS, midnight_ms(day) + MS_PER_DAY + SPOT_REACH_MS
        for key in (file.key for file in self.files if file.last_ms >= start_ms and file.first_ms <= end_ms):
            try:
                file = read_tovs(self.store.url(key), read_whole(self.store, key))
            except InputError as error:
                self.remarks.leave_out(self.store.url(key), error.reason)
                continue
            if file.platform in (self.settings.satellites or [file.platform]):
                for note in file.notes:
                    self.remarks.note(f"{file.name}: {note}")
                yield file

    def boxes(self, days: Sequence[date]) -> Iterator[DayBoxes]:
        for day in counted(days, "days", len(days)):
            if (sst := self._sst(day)) is None:
                continue
            msu, hirs = defaultdict[str, list[Spots]](list), defaultdict[str, list[Spots]](list)
            made = set()
            for file in self._read(day):
                if isinstance(file, MsuFile):
                    msu[file.platform].append(file.spots)
                else:
                    used_k = file.spots.temperature_k[..., np.subtract(HIRS_CHANNELS, 1)]
                    hirs[file.platform].append(replace(file.spots, temperature_k=used_k))
                    made |= {file.platform} if file.simulated else set()
            for satellite in sorted({*msu, *hirs}):
                if not (msu[satellite] and hirs[satellite]):
                    self.remarks.note(f"{day}: {satellite} has no {'HIRS' if msu[satellite] else 'MSU'} file")
                    continue
                spots = each_line_once(msu[satellite]), each_line_once(hirs[satellite])
                boxes = make_boxes(*spots, sst[0], land_mask(), self.settings.soundings.boxes)
                if not len(boxes.time_ms):
                    self.remarks.note(f"{day}: no MSU spot of {satellite} has both whole HIRS spots and a surface")
                yield DayBoxes(day, satellite, sst[1] or satellite in made, boxes, sst[0])

    def check_days(self) -> None:
        if not self.days:
            cause = "".join(f"; {url}: {reason}" for url, reason in list(self.remarks.left_out.items())[:1])
            raise InputError(self.source, f"it has no MSU or HIRS Level 1b of the days asked for{cause}")
