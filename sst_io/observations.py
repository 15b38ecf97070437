"""SST from anyone's netCDF: GHRSST L2P, L3 and L4, and plain daily or monthly grids. It comes a block at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import netCDF4
import numpy as np

from config.errors import InputError
from sst_algorithms.arrays import MS_PER_DAY, Array
from sst_algorithms.validation.cells import Points
from sst_io.catalogue import Period
from sst_io.grids import find_axis, in_kelvin, sst_variable
from sst_io.netcdf import unpack

BLOCK_VALUES = 1 << 21
SHORTEST_MONTH_MS = 27 * MS_PER_DAY
LAND_OR_ICE, MOST_ICE_FRACTION = 2 | 8, 0.15  # bits of GHRSST's L4 mask; the usual edge of the ice


@dataclass(frozen=True)
class Block:
    points: Points
    night: Array | None = None  # where the file has the sun's zenith


def is_in_situ(dataset: netCDF4.Dataset) -> bool:
    return {"year", "sst"} <= dataset.variables.keys() and dataset["sst"].ndim == 1


def is_simulated(dataset: netCDF4.Dataset) -> bool:
    return "SIMULATED" in str(getattr(dataset, "title", ""))


def _decoded_ms(values: Array, variable: netCDF4.Variable) -> Array:
    units, calendar = str(variable.units), str(getattr(variable, "calendar", "standard")).lower()
    if units.lower().startswith("months since"):  # of any length, so only the month means anything
        start: Any = netCDF4.num2date(np.zeros(()), units.lower().replace("months", "days"), "360_day")
        months = (start.year - 1970) * 12 + start.month - 1 + np.floor(values).astype(np.int64)
        return (months.astype("M8[M]").astype("M8[ms]").astype(np.int64) + 14 * MS_PER_DAY).astype(float)
    times = np.array(netCDF4.num2date(values, units, calendar), object).ravel()
    # By their parts, since a model's calendar is not ours.
    starts = np.array([(t.year - 1970) * 12 + t.month - 1 for t in times]).astype("M8[M]")
    days = np.minimum([t.day - 1 for t in times], ((starts + 1).astype("M8[D]") - starts).astype(int) - 1)
    clock_s = np.array([t.hour * 3600 + t.minute * 60 + t.second for t in times])
    return starts.astype("M8[ms]").astype(np.int64) + days * float(MS_PER_DAY) + clock_s * 1000


class SstFile:
    """`steps_ms` is NaN for a file with no time. `monthly` is None where the file does not tell."""

    def __init__(self, name: str, dataset: netCDF4.Dataset) -> None:
        self.name, self.dataset = name, dataset
        self.is_swath = "lat" in dataset.variables and dataset["lat"].ndim >= 2
        if self.is_swath:
            self.lat, self.lon = dataset["lat"], dataset["lon"]
            self.image = self.lat.dimensions[-2:]
        else:
            self.lat, self.lon = (
                find_axis(name, dataset, "lat", "latitude", "north"),
                find_axis(name, dataset, "lon", "longitude", "east"),
            )
            self.image = (*self.lat.dimensions, *self.lon.dimensions)
        if len(set(self.image)) < 2:
            raise InputError(name, "netCDF points, but not iQuam; save them as CSV")
        self.sst = sst_variable(name, dataset, set(self.image))
        clocks = [v for v in dataset.variables.values() if " since " in str(getattr(v, "units", "")) and v.ndim <= 1]
        clocks = [v for v in clocks if set(v.dimensions) <= set(self.sst.dimensions) - set(self.image)] or clocks
        self.time = clocks[0] if clocks else None
        self.steps_ms = (
            np.array([np.nan]) if self.time is None else _decoded_ms(np.ravel(unpack(self.time, np.float64)), self.time)
        )
        others = set(self.sst.dimensions) - {*self.image, *(self.time.dimensions if self.time else ())}
        if self.time is None and any(len(dataset.dimensions[other]) > 1 for other in others):
            raise InputError(name, "it has several fields but no time axis with units such as 'days since 1981-01-01'")
        self.monthly = self._is_monthly()

    def _is_monthly(self) -> bool | None:
        if self.is_swath:
            return False
        if len(self.steps_ms) > 1:
            return bool(np.median(np.abs(np.diff(self.steps_ms))) >= SHORTEST_MONTH_MS)
        if self.time is not None and (bounds := getattr(self.time, "bounds", None)) in self.dataset.variables:
            return bool(
                np.ptp(_decoded_ms(np.ravel(unpack(self.dataset[bounds], np.float64)), self.time)) >= SHORTEST_MONTH_MS
            )
        try:
            start, end = (
                datetime.fromisoformat(getattr(self.dataset, f"time_coverage_{end}")) for end in ("start", "end")
            )
            return (end - start).days >= 27
        except (AttributeError, ValueError, TypeError):
            return None

    def steps_in(self, period: Period, *, monthly: bool) -> list[int]:
        """A swath or an L3 grid has times of its own, up to a day from its step's."""
        start_ms, end_ms = period
        if monthly:
            start_ms = np.datetime64(int(start_ms), "ms").astype("M8[M]").astype("M8[ms]").astype(float)
            end_ms = (np.datetime64(int(end_ms) - 1, "ms").astype("M8[M]") + 1).astype("M8[ms]").astype(float)
        slack_ms = MS_PER_DAY * ("sst_dtime" in self.dataset.variables)
        return np.flatnonzero(~((self.steps_ms < start_ms - slack_ms) | (self.steps_ms >= end_ms + slack_ms))).tolist()

    def _read(self, variable: netCDF4.Variable, step: int, rows: slice) -> Array:
        """(row, column), whatever the order of the dimensions. Of depths, the first."""
        places: dict[str, Any] = dict.fromkeys(self.time.dimensions if self.time else (), step)
        places |= {self.image[0]: rows, self.image[1]: slice(None)}
        values = unpack(variable, index=tuple(places.get(dimension, 0) for dimension in variable.dimensions))
        return values if [d for d in variable.dimensions if d in self.image] == list(self.image) else values.T

    def blocks(self, step: int, least_quality: int) -> Iterator[Block]:
        height, width = (len(self.dataset.dimensions[dimension]) for dimension in self.image)
        for start in range(0, height, size := max(BLOCK_VALUES // max(width, 1), 1)):
            yield self._block(step, slice(start, start + size), least_quality)

    def _block(self, step: int, rows: slice, least_quality: int) -> Block:
        def image(name: str) -> Array | None:
            variable = self.dataset.variables.get(name)
            return (
                self._read(variable, step, rows)
                if variable is not None and set(self.image) <= set(variable.dimensions)
                else None
            )

        sst = self._read(self.sst, step, rows)
        good = np.isfinite(sst)
        if (quality := image("quality_level")) is not None:
            good &= quality >= least_quality
        if self.sst.name == "analysed_sst" and (mask := image("mask")) is not None:
            good &= np.nan_to_num(mask).astype(int) & LAND_OR_ICE == 0
        if self.sst.name == "analysed_sst" and (ice := image("sea_ice_fraction")) is not None:
            good &= ~(ice > MOST_ICE_FRACTION)
        if self.is_swath:
            lat, lon = self._read(self.lat, step, rows), self._read(self.lon, step, rows)
        else:
            lat, lon = np.broadcast_arrays(unpack(self.lat)[rows, None], unpack(self.lon))
            good[:, -1] &= np.ptp(lon[0]) != 360  # the first column, given again
        good &= (np.abs(lat) <= 90) & (np.abs(lon) <= 720)
        offset_s, sun_deg = image("sst_dtime"), image("solar_zenith_angle")
        time_ms = np.full(good.sum(), self.steps_ms[step])
        time_ms += 0 if offset_s is None else np.nan_to_num(offset_s[good]) * 1000.0
        sst_k = sst[good]
        # A block of nothing but an undeclared mark for land is empty, not wrong.
        sst_k = in_kelvin(self.name, sst_k) if ((sst_k > -50) & (sst_k < 400)).any() else sst_k * np.nan
        return Block(Points(time_ms, lat[good], lon[good], sst_k), None if sun_deg is None else sun_deg[good] >= 90)
