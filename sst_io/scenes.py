"""Tables of brightness temperatures for the diagnostics. docs/diagnostics.md gives the columns."""

from collections.abc import Iterable, Sequence

import numpy as np

from config.errors import InputError
from config.settings import DateOrder
from config.text import decode
from sst_algorithms.arrays import Array, wrap_longitude
from sst_algorithms.calibration import BELIEVABLE_K
from sst_algorithms.matchups import Matchups
from sst_io import tables
from sst_io.matchups import SPELLINGS, no_matchups, zeniths_deg
from sst_io.packing import content_of

VTPR = {f"v{n}": (f"v{n}", f"vtpr{n}") for n in range(4, 9)}
SR = ("sr", "t_sr")
ID = ("id", "block", "target")
YES, NO = ("1", "1.0", "1,0", "true", "yes", "y"), ("0", "0.0", "0,0", "false", "no", "n")
MOST_SAMPLES = 20_000_000


def open_table(name: str, data: bytes, wanted: str, *needed: Sequence[str]) -> tables.Table:
    if (table := tables.read_table(name, decode(content_of(name, data)), *needed)) is None:
        raise InputError(name, f"it has no header with {wanted}")
    if not table.rows:
        raise InputError(name, "it has no rows")
    return table


def temperatures_k(table: tables.Table, *names: str) -> Array:
    """A value that no Earth scene has is missing."""
    values_k = table.kelvin(*names)
    if (wild := (values_k < BELIEVABLE_K[0]) | (values_k > BELIEVABLE_K[1])).any():
        tables.log.warning(
            "%s: %d values of %s are outside %g to %g K", table.name, wild.sum(), names[0], *BELIEVABLE_K
        )
    return np.where(wild, np.nan, values_k)


def bare_matchups(count: int, **columns: Array) -> Matchups:
    """The columns that are not given are unknown."""
    empty = vars(no_matchups())
    unknown = {key: np.full(count, "" if values.dtype.kind == "U" else np.nan) for key, values in empty.items()}
    return Matchups(**unknown | columns)


def read_vtpr(table: tables.Table, date_order: DateOrder | None) -> tuple[Matchups, dict[str, Array]]:
    """What any matchup has, and the SR/VTPR temperatures."""
    common = bare_matchups(
        table.rows,
        time_ms=table.times_or_nan_ms(date_order),
        lat_deg=table.numbers(*tables.LATITUDE),
        lon_deg=wrap_longitude(table.longitudes(*tables.LONGITUDE)),
        satellite_zenith_deg=zeniths_deg(table),
        climatology_k=temperatures_k(table, "climatology"),
        first_guess_k=temperatures_k(table, *SPELLINGS["first_guess_k"]),
        insitu_sst_k=temperatures_k(table, *SPELLINGS["insitu_sst_k"]),
        insitu_flags=np.nan_to_num(table.numbers("insitu_flags")),
    )
    return common, {key: temperatures_k(table, *names) for key, names in (VTPR | {"sr": SR}).items()}


def stated_clear(table: tables.Table) -> Array | None:
    """1, 0, or NaN for an empty cell, from a column `clear` or `cloudy`; None if there is neither."""
    if not table.has("clear", "cloudy"):
        return None
    column = "clear" if table.has("clear") else "cloudy"
    said = np.char.lower(table.text(column))
    if len(odd := said[~np.isin(said, (*YES, *NO, ""))]):
        raise InputError(table.name, f"{column} must be 1 or 0, yes or no, not {str(odd[0])!r}")
    return np.where(said == "", np.nan, np.isin(said, YES if column == "clear" else NO))


def read_blocks(name: str, data: bytes) -> Iterable[tuple[str, Array]]:
    """Each block's samples in kelvin, in the table's order. A row is one sample, or with `count` a histogram's bin."""
    table = open_table(name, data, "the columns id and sr", ID, SR)
    values_k = temperatures_k(table, *SR)
    counts = table.numbers("count", marks=()) if table.has("count") else np.ones(table.rows)
    if not ((counts >= 0) & (counts % 1 == 0)).all() or counts.sum() > MOST_SAMPLES:
        raise InputError(name, f"each count must be a whole number from 0 up, and all under {MOST_SAMPLES:,}")
    rows: dict[str, list[int]] = {}
    for row, block in enumerate(table.text(*ID).tolist()):
        rows.setdefault(block, []).append(row)
    repeats = np.where(np.isfinite(values_k), counts, 0).astype(int)
    return ((block, np.repeat(values_k[own], repeats[own])) for block, own in rows.items())
