"""Values on latitude-longitude grids, and their interpolation in space and through the year."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from sst_algorithms.arrays import BLOCK_VALUES, Array


def circles_the_globe(lon_deg: Array) -> bool:
    return bool(lon_deg[0] + 360 - lon_deg[-1] <= 1.5 * np.diff(lon_deg).max())


def _bracket(axis: Array, x: Array) -> tuple[Array, Array, Array]:
    """Index below each x, the share of the next point, and whether x is within half a step of the axis."""
    steps = np.diff(axis)
    if np.ptp(steps) < 1e-4 * steps[0]:
        position = ((x - float(axis[0])) / float(steps.mean())).clip(0, len(axis) - 1)
    else:
        position = np.interp(x, axis, np.arange(len(axis)))
    below = np.floor(position.clip(0, len(axis) - 2))
    inside = (x >= axis[0] - steps[0] / 2) & (x <= axis[-1] + steps[-1] / 2)
    return below.astype(np.intp), (position - below).astype(np.float32), inside


@dataclass(frozen=True)
class Gridded:
    """`values` is (..., lat, lon). Both axes increase; longitudes span under 360 degrees and may pass 180."""

    lat_deg: Array
    lon_deg: Array
    values: Array

    def sample(self, lat_deg: Array, lon_deg: Array) -> Array:
        """Bilinear over the corners that have a value; NaN where none has, and outside the grid."""
        lon_axis, values = self.lon_deg, self.values
        west = float(lon_axis[0])
        if circles_the_globe(lon_axis):
            lon_axis = np.append(lon_axis, west + 360)
            values = np.concatenate([values, values[..., :1]], axis=-1)
        else:
            west -= float(lon_axis[1] - lon_axis[0]) / 2
        present, width = np.isfinite(values), len(lon_axis)
        filled = np.where(present, values, 0).astype(np.float32).reshape(-1, len(self.lat_deg) * width)
        weights = None if present.all() else present.astype(np.float32).reshape(filled.shape)

        def part(lat_deg: Array, lon_deg: Array) -> Array:
            row, north, lat_inside = _bracket(self.lat_deg, lat_deg)
            column, east, lon_inside = _bracket(lon_axis, lon_deg - 360 * np.floor((lon_deg - west) / 360))
            corner = row * width + column

            def blend(flat: Array) -> Array:
                south_row = flat.take(corner, axis=1) * (1 - east) + flat.take(corner + 1, axis=1) * east
                north_row = (
                    flat.take(corner + width, axis=1) * (1 - east) + flat.take(corner + width + 1, axis=1) * east
                )
                return south_row * (1 - north) + north_row * north

            with np.errstate(invalid="ignore"):
                result = blend(filled) if weights is None else blend(filled) / blend(weights)
            result[:, ~(lat_inside & lon_inside)] = np.nan
            return result

        lat_deg, lon_deg = np.broadcast_arrays(lat_deg, lon_deg)
        sampled, places = np.empty((len(filled), lat_deg.size), np.float32), (lat_deg.ravel(), lon_deg.ravel())
        for start in range(0, lat_deg.size, BLOCK_VALUES):
            sampled[:, start : start + BLOCK_VALUES] = part(*(each[start : start + BLOCK_VALUES] for each in places))
        return sampled.reshape((*values.shape[:-2], *lat_deg.shape))


@dataclass(frozen=True)
class Layers:
    """Grids in order of preference: each is used where those before it have no value."""

    grids: Sequence[Gridded]

    def sample(self, lat_deg: Array, lon_deg: Array) -> Array:
        lat_deg, lon_deg = np.broadcast_arrays(lat_deg, lon_deg)
        result = self.grids[0].sample(lat_deg, lon_deg)
        for grid in self.grids[1:]:
            missing = np.isnan(result)
            result[missing] = grid.sample(lat_deg[missing], lon_deg[missing])
        return result


def on_day(monthly: Gridded, day: date) -> Gridded:
    """Interpolate twelve monthly means, each standing at the middle of its month, to noon of a day."""
    months = np.datetime64(day, "M") + np.arange(-1, 3)
    starts = (months.astype("datetime64[D]") - np.datetime64(day)).astype(float)
    position = float(np.interp(0.5, (starts[:-1] + starts[1:]) / 2, [-1, 0, 1])) + day.month - 1
    before = int(np.floor(position))
    first, second = monthly.values[before % 12], monthly.values[(before + 1) % 12]
    share = position - before
    return Gridded(monthly.lat_deg, monthly.lon_deg, first * (1 - share) + second * share)
