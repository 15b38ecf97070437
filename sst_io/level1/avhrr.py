"""Read AVHRR Level 1b of either family: POD (TIROS-N to NOAA-14) or KLM (NOAA-15 on, and Metop)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from config.errors import InputError
from config.satellites import identify_spacecraft
from sst_algorithms.arrays import Array
from sst_algorithms.calibration import Band
from sst_algorithms.flags import LineFlag, has_flag, set_flag
from sst_algorithms.geometry import plausible_scan
from sst_io.level1 import klm_format as klm
from sst_io.level1 import pod_format as pod
from sst_io.level1.headers import Header
from sst_io.level1.lines import Level1, count_note, placeable_lines
from sst_io.level1.records import Layout, read_records, scan_of, times_of
from sst_io.times import moment

LARGEST_COUNT = 1023


@dataclass(frozen=True)
class Level1b(Level1):
    """Channels are numbered from 1. Telemetry is NaN on lines that are marked bad."""

    records: Array
    layout: Layout
    ties_deg: Array

    def counts(self, rows: Array | slice = slice(None)) -> Array:
        """(line, pixel, channel - 1), on the ten-bit scale. A channel that was not ordered is 0."""
        video, channels = self.records["video"][rows], np.array(self.layout.channels)
        if self.layout.word_bits == 10:
            return np.moveaxis(pod.unpack_channels(video, self.scan.pixels), 0, -1)
        if self.layout.word_bits == 8:  # the middle of the four counts that share the byte; its ends are saturated
            video = np.select([video == 0, video == 255], [0, LARGEST_COUNT], video * np.float32(4) + 1.5)
        else:
            video = np.where(video > LARGEST_COUNT, 0, video)
        counts = np.zeros((len(video), self.scan.pixels, 5), np.float32)
        counts[..., channels - 1] = video.reshape(len(video), -1, len(channels))
        return counts

    @cached_property
    def _telemetry(self) -> Array:
        words = self.records["telemetry"]
        words = pod.unpack_words(words) if words.itemsize == 4 else words
        return np.where(
            has_flag(self.line_flags, LineFlag.MARKED_BAD)[:, None] | (words > LARGEST_COUNT), np.float32(np.nan), words
        )

    def _view(self, samples: Array, channel: int) -> Array:
        """While 3a is on, channel 3's views are 3a's."""
        return np.where(has_flag(self.line_flags, LineFlag.CHANNEL_3A)[:, None] & (channel == 3), np.nan, samples)

    def thermometer_counts(self) -> Array:
        return self._telemetry[:, pod.THERMOMETER_WORDS]

    def blackbody_counts(self, channel: int) -> Array:
        return self._view(self._telemetry[:, pod.BLACKBODY_WORDS][:, channel - 3 :: 3], channel)

    def space_counts(self, channel: int) -> Array:
        return self._view(self._telemetry[:, pod.SPACE_WORDS][:, channel - 1 :: 5], channel)


@dataclass(frozen=True)
class PodFile(Level1b):
    def coefficients(self, channel: int) -> tuple[Array, Array]:
        """Slope and intercept of each line; NaN where the slope is absent or has the wrong sign."""
        slope, intercept = self.records["coefficients"][:, channel - 1].T
        sound = (slope > 0 if channel <= 2 else slope < 0) & (intercept != 0 if channel > 2 else True)
        return np.where(sound, slope / pod.SLOPE_SCALE, np.nan), intercept / pod.INTERCEPT_SCALE


@dataclass(frozen=True)
class KlmFile(Level1b):
    band_words: Array

    def solar_lines(self, channel: int) -> list[tuple[Array, Array]]:
        """Slope and intercept of the low gain and of the high. Channel 3 is 3a."""
        low, at_low, high, at_high = (self.records["solar"][:, channel - 1, 0, :4] / klm.SOLAR_SCALES).T
        return [(np.where(low > 0, low, np.nan), at_low), (np.where(high > 0, high, np.nan), at_high)]

    def radiance_polynomial(self, channel: int) -> Array:
        """Of the count, lowest power first, for each line (KLM guide 7.1.2.3-1); NaN where it is absent."""
        terms = self.records["thermal"][:, channel - 3, 0] / klm.THERMAL_SCALE
        sound = (terms[:, 0] > 0) & (terms[:, 1] < 0)
        # Later versions store the last term ten times as large. Only one of the readings makes space dark.
        at_space = [np.abs(terms @ [1, 990, 990**2 / tenfold]) for tenfold in (1, 10)]
        terms[:, 2] /= np.where(at_space[1] < at_space[0], 10, 1)
        return np.where(sound[:, None], terms, np.nan)

    def band(self, channel: int) -> Band | None:
        """The header's; None if it is absent or not that of this channel."""
        wavenumber, constant, factor = (
            self.band_words[channel - 3] / (klm.WAVENUMBER_SCALES[channel], *klm.BAND_SCALES)
        ).tolist()
        if abs(wavenumber / self.satellite.wavenumbers_per_cm[channel] - 1) > 0.02 or abs(factor - 1) > 0.01:
            return None
        # The guide's constants turn effective temperature into true. A factor under 1 is of the opposite way.
        band = Band(wavenumber, constant, factor) if factor < 1 else Band(wavenumber, -constant / factor, 1 / factor)
        return band if abs(constant) < 5 else None


def read_avhrr(name: str, data: bytes, header: Header) -> PodFile | KlmFile:
    records, layout, notes = read_records(name, data, header)
    family, scan = klm if header.family == "KLM" else pod, scan_of(header)

    def marked(flags: int) -> Array:
        return (records["quality"] & np.uint32(flags)) != 0

    time_ms, possible = times_of(header, records["time"])
    ties_deg = (records["ties"] / family.TIE_STEPS_PER_DEGREE).astype(np.float32)
    located = plausible_scan(ties_deg[..., 0], ties_deg[..., 1], scan) & ~marked(family.LineQuality.NO_LOCATION)
    flags = np.full(len(records), LineFlag.EIGHT_BIT * (layout.word_bits == 8), np.int8)
    set_flag(flags, LineFlag.MARKED_BAD, marked(family.UNUSABLE))
    set_flag(flags, LineFlag.SUNLIT_BLACKBODY, marked(family.LineQuality.SUNLIT_BLACKBODY_3))
    switch = records["switches"] & 3 if family is klm else np.full(len(records), klm.CHANNEL_3B)
    set_flag(flags, LineFlag.CHANNEL_3A, switch == klm.CHANNEL_3A)
    if family is pod:
        located &= records["tie_count"] == len(scan.tie_pixels)
    timed = possible & ~marked(family.LineQuality.TIME_ERROR)
    rows, line_notes = placeable_lines(name, time_ms, timed, located, marked(family.UNUSABLE), ties_deg[:, 25], scan)
    steady = rows[switch[rows] <= klm.CHANNEL_3A]
    if not len(steady):
        raise InputError(name, "on all its lines channel 3 is changing between 3a and 3b")
    line_notes += count_note(len(rows) - len(steady), "dropped for the change between channels 3a and 3b")
    satellite = identify_spacecraft(header.spacecraft_id, moment(time_ms[steady[0]]).date(), header.family)
    if satellite is None:
        raise InputError(name, f"unknown spacecraft id {header.spacecraft_id}")
    lines = name, satellite, header.is_simulated(data), scan, time_ms[steady], flags[steady], (*notes, *line_notes)
    kept = records if np.array_equal(steady, np.arange(len(records))) else records[steady]
    if family is pod:
        return PodFile(*lines, kept, layout, ties_deg[steady])
    return KlmFile(
        *lines, kept, layout, ties_deg[steady], np.frombuffer(data, klm.HEADER, 1, header.offset)[0]["bands"]
    )
