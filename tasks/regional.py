"""Derive a set of coefficients from simulated temperatures, and find what it costs to use the wrong one."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from config.coefficients import CoefficientSet
from config.errors import InputError, SettingsError
from config.regional import Assumptions
from sst_algorithms import regional
from sst_algorithms.equations import Equation
from sst_algorithms.geometry import slant_of, zenith_of
from sst_algorithms.regional import Scenes, Spread
from sst_algorithms.swath import take
from sst_io.matchups import read_matchups
from sst_io.store import read_file
from sst_io.tables import csv_text

log = logging.getLogger("sstflow")
Errors = dict[float, Spread | None]


@dataclass(frozen=True)
class Derived:
    """Each table is by secant."""

    coefficients: CoefficientSet
    scenes: dict[float, int]
    deficits: dict[float, dict[str, Spread]]
    minus_table_4_k: dict[str, dict[str, dict[float, float]]]  # by his month, then by channel
    errors: dict[str, Errors]  # of this set, then of the others
    wrong_zenith: dict[float, Errors]


def scenes_csv(scenes: Scenes) -> bytes:
    columns = {"sst_k": scenes.sst_k, "t4_k": scenes.t4_k, "t5_k": scenes.t5_k}
    if np.isfinite(scenes.t3_k).any():
        columns["t3_k"] = scenes.t3_k
    return csv_text({"satellite_zenith": zenith_of(scenes.secant - 1), **columns}).encode()


def read_scenes(url: str) -> Scenes:
    table = read_matchups(url, read_file(url))
    secant = (1 + slant_of(table.satellite_zenith_deg)).round(2)
    scenes = Scenes(secant, table.insitu_sst_k, table.t4_k, table.t5_k, table.t3_k)
    whole = np.isfinite(scenes.secant + scenes.sst_k + scenes.t5_k)
    if not whole.any():
        raise InputError(url, "no row has all of satellite_zenith, sst, t4 and t5")
    if not whole.all():
        log.warning("%s: %d of its rows lack satellite_zenith, sst or t5 and are left out", url, (~whole).sum())
    return take(scenes, whole)


def fit_scenes(origin: str, scenes: Scenes, assumed: Assumptions) -> Equation:
    groups = scenes.by_secant()
    if 1 not in groups:
        raise InputError(origin, "no row is at nadir, where a set starts")
    for secant, own in groups.items():
        if len(own.sst_k) < assumed.least_rows_a_secant:
            wanted = f"simulate {assumed.least_rows_a_secant} or more at each of a few zenith angles"
            raise InputError(origin, f"only {len(own.sst_k)} rows are at secant {secant:.2f}; {wanted}")
        if min(np.ptp(own.sst_k), np.ptp(own.t4_k - own.t5_k)) < 1e-3:
            raise InputError(
                origin, f"at secant {secant:.2f} the SST or t4 - t5 never varies, so nothing can be fitted"
            )
    return regional.fit_nodes(scenes, assumed.noise_k)


def errors_of(sets: Sequence[CoefficientSet], scenes: Scenes, noise_k: float) -> dict[str, Errors]:
    errors = {}
    for each in sets:
        if (equation := each.split_window_day or each.split_window_night) is None:
            raise SettingsError(f"--against: {each.name} has no split window")
        if each.name in errors:
            raise SettingsError(f"two sets are named {each.name}; rename a file")
        errors[each.name] = regional.errors_by_secant(equation, scenes, noise_k)
    return errors


def deficits_of(scenes: Scenes) -> dict[float, dict[str, Spread]]:
    return {
        secant: {"t4": regional.spread_of(own.t4_k - own.sst_k), "t5": regional.spread_of(own.t5_k - own.sst_k)}
        for secant, own in scenes.by_secant().items()
    }


def minus_table_4_k(
    deficits: dict[float, dict[str, Spread]], month: str, assumed: Assumptions
) -> dict[str, dict[float, float]]:
    """At those of his secants that the scenes have."""
    return {
        channel: {
            secant: deficits[secant][channel].mean_k - his_k
            for secant, his_k in zip(assumed.secants, published_k, strict=True)
            if secant in deficits
        }
        for channel, published_k in assumed.table_4[month].deficits_k.items()
    }


def derive(
    name: str,
    origin: str,
    scenes: Scenes,
    satellite: str | None,
    others: Sequence[CoefficientSet],
    assumed: Assumptions,
) -> Derived:
    source = f"simulated: {origin}; noise {assumed.noise_k:g} K"
    equation = replace(fit_scenes(origin, scenes, assumed), source=source, fitted_for=satellite)
    made, groups = CoefficientSet(name=name, split_window_day=equation), scenes.by_secant()
    return Derived(
        made,
        {secant: len(own.sst_k) for secant, own in groups.items()},
        deficits := deficits_of(scenes),
        {month: minus_table_4_k(deficits, month, assumed) for month in assumed.table_4},
        errors_of([made, *others], scenes, assumed.noise_k),
        regional.zenith_errors(equation, scenes, assumed.noise_k),
    )


def cross_apply(
    urls: Sequence[str], others: Sequence[CoefficientSet], assumed: Assumptions
) -> dict[str, dict[str, Errors]]:
    """For each table, the errors of the set that each table gives, and of the others."""
    tables = {url: read_scenes(url) for url in urls}
    sets = [CoefficientSet(name=url, split_window_day=fit_scenes(url, own, assumed)) for url, own in tables.items()]
    return {url: errors_of([*sets, *others], own, assumed.noise_k) for url, own in tables.items()}
