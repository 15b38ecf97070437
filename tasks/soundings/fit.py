"""Fit and compare the bases, for each satellite and sky in some tables of collocations."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from config.errors import InputError, SstflowError
from config.satellites import platform_name
from config.settings import Settings
from sst_algorithms.arrays import Array
from sst_algorithms.soundings.collocation import Collocations
from sst_algorithms.soundings.fitting import BASES, Comparison, FitLimits, compare_bases, periods_back
from sst_algorithms.soundings.layers import LAYERS
from sst_algorithms.swath import joined, take
from sst_io.soundings import Fit, Sky, read_collocations
from sst_io.store import list_source, open_store, read_whole
from sst_io.times import moment
from tasks.soundings.inputs import Remarks


class TooFewError(SstflowError):
    """The collocations give no equation."""


def _proper(name: str) -> str:
    with suppress(ValueError):  # a user's table may be of a satellite that we cannot read
        return platform_name(name)
    return name


def read_tables(urls: Sequence[str], settings: Settings, remarks: Remarks) -> Collocations:
    """From files, folders or prefixes. A collocation that is in two of them counts once."""
    parts = []
    for store_url, keys in [list_source(url) for url in urls]:
        store = open_store(store_url)
        for key in keys:
            try:
                parts.append(read_collocations(store.url(key), read_whole(store, key), settings.date_order))
            except InputError as error:
                remarks.leave_out(store.url(key), error.reason)
    if not parts:
        raise InputError(*next(iter(remarks.left_out.items()), (urls[0], "it holds no file")))
    table = joined(parts)
    names, which = np.unique(table.satellite, return_inverse=True)
    table = replace(table, satellite=np.array([_proper(name) for name in names.tolist()])[which])
    rows = np.unique(np.rec.fromarrays([table.time_ms, table.satellite, table.station]), return_index=True)[1]
    if repeats := len(table.time_ms) - len(rows):
        remarks.note(f"{repeats:,} repeated collocations count once")
    return take(table, rows)


def skies(table: Collocations, limits: FitLimits) -> dict[Sky, Array]:
    """Rows between the two are indeterminate, and in neither."""
    return {"cloudy": table.clearness < limits.cloudy_below, "clear": table.clearness > limits.clear_above}


def _shortfalls(comparison: Comparison) -> list[str]:
    found = []
    if absent := [name for name in BASES if name not in comparison.bases]:
        found.append(f"too few collocations for the {'base' if len(absent) == 1 else 'bases'} {', '.join(absent)}")
    for name, base in comparison.bases.items():
        if absent := [layer for layer in LAYERS if layer not in base.equations]:
            found.append(f"{name} has too few collocations for {', '.join(absent)} hPa")
        if old := [layer for layer, equation in base.equations.items() if equation.periods_back]:
            found.append(f"{name} rests on an earlier period for {', '.join(old)} hPa, as the last has too few")
    return found


def fit_table(table: Collocations, settings: Settings) -> Fit:
    limits, notes = settings.soundings.fit, list[str]()
    wanted = (table.lat_deg >= limits.south_deg) & (table.lat_deg <= limits.north_deg)
    table = take(table, wanted & np.isin(table.satellite, settings.satellites or table.satellite))
    if not len(table.time_ms):
        raise TooFewError("no collocation is of the satellites and latitudes asked for")
    fitted: dict[str, dict[Sky, Comparison]] = {}
    for satellite in np.unique(table.satellite).tolist():
        own = take(table, table.satellite == satellite)
        period = periods_back(own.time_ms, limits.period_days)
        for sky, rows in skies(own, limits).items():
            comparison = compare_bases(take(own, rows), period[rows], limits)
            notes += [f"{satellite}, {sky}: {text}" for text in _shortfalls(comparison)]
            if comparison.bases:
                fitted.setdefault(satellite, {})[sky] = comparison
    first, last = moment(table.time_ms.min()).date(), moment(table.time_ms.max()).date()
    if not fitted:
        raise TooFewError(
            f"too few collocations ({len(table.time_ms):,}, from {first} to {last}): a fit needs "
            f"{limits.least_collocations} of one satellite and sky in a period of {limits.period_days} days, and more "
            "in the next period to try them on"
        )
    return Fit(
        first_day=first,
        last_day=last,
        period_days=limits.period_days,
        simulated=bool(table.simulated.any()),
        satellites=fitted,
        notes=notes,
    )
