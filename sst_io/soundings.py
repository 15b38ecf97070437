"""The files of the soundings: collocations and retrievals as CSV, and fits as JSON."""

import logging
from datetime import date
from typing import Literal

import numpy as np
from pydantic import ValidationError

from config.documents import Model
from config.errors import InputError
from config.settings import DateOrder
from config.text import decode
from sst_algorithms.arrays import Array
from sst_algorithms.calibration import BELIEVABLE_K
from sst_algorithms.soundings.boxes import CLEAR, CLOUDY, PREDICTORS, SLANT, SST
from sst_algorithms.soundings.collocation import CONTINENT, SITES, Collocations
from sst_algorithms.soundings.fitting import Comparison
from sst_algorithms.soundings.layers import LAYERS, LEVELS_HPA, heights_m
from sst_algorithms.swath import take
from sst_io.packing import content_of
from sst_io.tables import LATITUDE, LONGITUDE, TIME, csv_text, iso_times, read_table

PREDICTOR_COLUMNS = [name if name == SLANT else f"{name}_k" for name in PREDICTORS]
LAYER_COLUMNS = [f"tv_{layer.replace('-', '_')}_k" for layer in LAYERS]
Sky = Literal["cloudy", "clear"]
log = logging.getLogger("sstflow")


class Fit(Model):
    """By satellite and sky."""

    format_version: Literal[1] = 1
    first_day: date
    last_day: date
    period_days: int
    simulated: bool
    satellites: dict[str, dict[Sky, Comparison]]
    notes: list[str]


def read_fit(name: str, data: bytes) -> Fit:
    try:
        return Fit.model_validate_json(decode(content_of(name, data)))
    except ValidationError as error:
        problem = error.errors()[0]
        cause = ": ".join(filter(None, [".".join(map(str, problem["loc"])), problem["msg"]]))
        raise InputError(name, f"not a file from `sstflow soundings fit` ({cause})") from None


def layer_columns(layers_k: Array, *, heights: bool = False) -> dict[str, Array]:
    columns = dict(zip(LAYER_COLUMNS, layers_k.T.round(2), strict=True))
    tops = zip(LEVELS_HPA[1:], heights_m(layers_k).T.round(1), strict=True)
    return columns | {f"height_{level}_m": values for level, values in tops if heights}


def collocations_csv(table: Collocations) -> bytes:
    columns = {
        "time": iso_times(table.time_ms),
        "satellite": table.satellite,
        "station": table.station,
        "site": table.site,
        "lat": table.lat_deg.round(4),
        "lon": table.lon_deg.round(4),
        "clearness": table.clearness,
        "simulated": table.simulated.astype(int),
        **dict(zip(PREDICTOR_COLUMNS, table.predictors.T.round(4), strict=True)),
    }
    return csv_text(columns | layer_columns(table.layers_k)).encode()


def read_collocations(name: str, data: bytes, date_order: DateOrder | None = None) -> Collocations:
    """Ours, or a user's own. Without a slant column, its temperatures are taken to be those of nadir."""
    if (table := read_table(name, decode(content_of(name, data)), ["msu2"], ["site"])) is None:
        raise InputError(name, "not a table of collocations: it has no header with site and msu2_k")
    needed = [TIME, LATITUDE, LONGITUDE, *([each] for each in ("satellite", "station", "clearness"))]
    needed += [[each] for each in (*PREDICTOR_COLUMNS, *LAYER_COLUMNS) if each != SLANT]
    if absent := ["time" if names is TIME else names[0] for names in needed if not table.has(*names)]:
        raise InputError(name, f"it lacks the columns {', '.join(absent)}")

    def kelvin(columns: list[str]) -> Array:
        values = np.column_stack([table.kelvin(column) for column in columns])
        return np.where((values >= BELIEVABLE_K[0]) & (values <= BELIEVABLE_K[1]), values, np.nan)

    time_ms, slant = (
        table.times_ms(TIME, date_order),
        table.numbers(SLANT) if table.has(SLANT) else np.zeros(table.rows),
    )
    found = Collocations(
        time_ms=np.nan_to_num(time_ms).astype(np.int64),
        satellite=table.text("satellite"),
        station=table.text("station"),
        site=np.char.lower(table.text("site")),
        lat_deg=table.numbers(*LATITUDE),
        lon_deg=table.longitudes(*LONGITUDE),
        clearness=table.numbers("clearness"),
        simulated=np.isin(np.char.lower(table.text("simulated")), ("1", "1.0", "true", "yes")),
        predictors=np.column_stack([kelvin(PREDICTOR_COLUMNS[:-1]), slant]),
        layers_k=kelvin(LAYER_COLUMNS),
    )
    has_sst = np.isfinite(found.predictors[:, SST]) | (found.site == CONTINENT)
    faults = {
        "no time or latitude": ~(np.isfinite(time_ms) & (np.abs(found.lat_deg) <= 90)),
        f"a site other than {', '.join(SITES)}": ~np.isin(found.site, SITES),
        f"a clearness outside {CLOUDY} to {CLEAR}": ~((found.clearness >= CLOUDY) & (found.clearness <= CLEAR)),
        "a missing or impossible predictor": ~(has_sst & np.isfinite(np.delete(found.predictors, SST, 1)).all(axis=1)),
    }
    bad = np.any(list(faults.values()), axis=0)
    told = "; ".join(f"{rows.sum():,} with {fault}" for fault, rows in faults.items() if rows.any())
    if bad.all():
        raise InputError(name, f"none of its rows can be used: {told}" if told else "it has no rows")
    if told:
        log.warning("%s: rows left out: %s", name, told)
    return take(found, ~bad)
