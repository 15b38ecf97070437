"""What `sstflow coefficients` does: find sets, fit and compare them on any matchups, and pin one."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from config.coefficients import CHANNELS, CoefficientSet, Fit, load_coefficients
from config.documents import validate
from config.errors import InputError, SettingsError
from config.event_log import EventLog
from config.settings import Settings
from sst_algorithms import forms
from sst_algorithms.arrays import MS_PER_DAY, Array
from sst_algorithms.equations import Statistics
from sst_algorithms.flags import Algorithm
from sst_algorithms.matchups import Matchups
from sst_algorithms.refit import Verdict, refit, rows_for, split_in_time, statistics, truth_of, weighted
from sst_algorithms.swath import joined, take
from sst_io.archive import Archive
from sst_io.events import append_event
from sst_io.grids import read_climatology
from sst_io.matchups import read_matchups
from sst_io.store import read_file
from sst_io.times import moment
from tasks.plan import open_archive
from tasks.refit import explain, kinds_for, matchups_between, trailing_window


def fitted_sets(archive: Archive) -> dict[str, CoefficientSet]:
    keys = [key for key in archive.store.list_keys("coefficients") if key.endswith(".json")]
    sets = (validate(CoefficientSet, archive.read_json(key).get("set", {}), archive.store.url(key)) for key in keys)
    return {each.name: each for each in sets}


def find_set(name: str, settings: Settings) -> CoefficientSet:
    own = fitted_sets(open_archive(settings)) if settings.archive else {}
    return own.get(name.lower()) or load_coefficients(name)


def _has_times(table: Matchups) -> bool:
    """A table without times has its row numbers for them."""
    return bool(len(table.time_ms)) and np.nanmax(np.abs(table.time_ms)) > len(table.time_ms)


def with_climatology(table: Matchups, settings: Settings) -> Matchups:
    """Fill in the climatology, and it as first guess, where a table has time and place but not those."""
    normal_k, climatology = table.climatology_k.copy(), read_climatology(settings.climatology)
    wanting = np.isnan(normal_k) & np.isfinite(table.lat_deg + table.lon_deg + table.time_ms) & _has_times(table)
    for day in np.unique(table.time_ms[wanting] // MS_PER_DAY):
        own = wanting & (table.time_ms // MS_PER_DAY == day)
        normal_k[own] = climatology.on(moment(day * MS_PER_DAY).date()).sample(table.lat_deg[own], table.lon_deg[own])
    return replace(
        table,
        climatology_k=normal_k,
        first_guess_k=np.where(np.isnan(table.first_guess_k), normal_k, table.first_guess_k),
    )


def gather_matchups(urls: Sequence[str], first: date | None, last: date | None, settings: Settings) -> Matchups:
    """From tables, or else from the archive: by default the weekly window up to its last day."""
    if len(settings.satellites) > 1:
        raise SettingsError("--satellite: a set is for one satellite")
    satellite = settings.satellites[0] if settings.satellites else None
    if urls:
        table = with_climatology(
            joined([read_matchups(url, read_file(url), settings.date_order) for url in urls]), settings
        )
        table = take(table, np.isin(table.satellite, ("", satellite))) if satellite else table
    elif not settings.archive:
        raise SettingsError("name a matchup table, or an archive with --archive")
    else:
        archive = open_archive(settings)
        if (last := last or archive.last_day()) is None:
            raise InputError(settings.archive, "the archive has no day")
        window = matchups_between(archive, first, last, satellite) if first else None
        table = window or trailing_window(archive, last, satellite, settings.refit)[0]
    if len(names := np.unique(table.satellite)) > 1:
        raise SettingsError(f"the matchups are of {' and '.join(names)}; choose one with --satellite")
    if not np.isfinite(truth_of(table, settings.refit.truth)).any():
        raise InputError(", ".join(urls) or str(settings.archive), f"no matchup has a sound {settings.refit.truth} SST")
    return table


def fit_set(
    table: Matchups, name: str, old: CoefficientSet | None, settings: Settings
) -> tuple[CoefficientSet, dict[Algorithm, Verdict]]:
    """Every candidate that could be fitted, whatever its verdict."""
    channels = {
        number for number, values in ((3, table.t3_k), (4, table.t4_k), (5, table.t5_k)) if np.isfinite(values).any()
    }
    in_use = old.equations if old else {}
    verdicts = {kind: refit(kind, table, in_use.get(kind), settings.refit) for kind in kinds_for(channels)}
    equations = {kind.name.lower(): verdict.candidate for kind, verdict in verdicts.items() if verdict.candidate}
    if not equations:
        raise InputError(
            "the matchups", "; ".join(f"{key} {reason}" for key, reason in explain(verdicts).items()) or "have no T4"
        )
    first, last = (moment(pick(table.time_ms)).date() if _has_times(table) else None for pick in (np.nanmin, np.nanmax))
    fit = Fit(
        satellite=table.satellite[0] or None,
        first_day=first,
        last_day=last,
        form=settings.refit.form,
        truth=settings.refit.truth,
        matchups=len(table.t4_k),
        replaces=old.name if old else None,
        verdicts={kind.name.lower(): verdict.reason for kind, verdict in verdicts.items()},
    )
    return CoefficientSet(name=name, fit=fit, **equations), verdicts


def fit_sounder_form(table: Matchups, form: str, settings: Settings) -> dict[str, Any]:
    """The attenuation equation or the discriminant, as the `changes` of an event, with held-out statistics."""
    limits, sounded = settings.refit, np.isfinite(table.h11_k).any()
    needed = table.satellite_zenith_deg + truth_of(table, limits.truth) + table.t4_k
    if form == "discriminant":
        needed = needed + table.climatology_k + table.h5_k + table.h8_k + table.h10_k + table.h11_k
    else:
        needed = needed + table.first_guess_k + (table.h11_k if sounded else 0)
    fitted, later = split_in_time(take(table, np.isfinite(needed)), limits)
    if len(fitted.truth_k) < limits.least_fitted or len(later.truth_k) < limits.least_held_out:
        columns = "climatology, h5, h8, h10 and h11" if form == "discriminant" else "first_guess"
        raise InputError("the matchups", f"only {np.isfinite(needed).sum()} have {columns}; that is too few")
    m, slant = later.matchups, later.matchups.predictors.slant
    if form == "discriminant":
        d = forms.fit_discriminant(fitted.matchups, fitted.weights)
        sounder_part = d.h8_minus_h5 * (m.h8_k - m.h5_k) + d.h10_minus_h11 * (m.h10_k - m.h11_k)
        section, errors = (
            {"discriminant": asdict(d)},
            d.without_sounder(m.t4_k, m.climatology_k, slant) + sounder_part - 1,
        )
    else:
        a = forms.fit_attenuation(fitted, with_sounder=bool(sounded))
        vapour_k: Array = a.field_minus_h11 * np.nan_to_num(m.first_guess_k - m.h11_k)
        section = {"attenuation": asdict(a)}
        errors = m.t4_k + a.without_sounder_k(m.first_guess_k, slant) + vapour_k - later.truth_k
    held_out = {"matchups": len(errors), "bias": round(float(errors.mean()), 4), "sd": round(float(errors.std()), 4)}
    return {**section, "fitted": len(fitted.truth_k), "held_out": held_out}


def compare_sets(
    table: Matchups, sets: Sequence[CoefficientSet], settings: Settings
) -> dict[str, dict[str, Statistics]]:
    """For each kind of equation, each set's statistics on the same matchups: those that all of them reach."""
    results: dict[str, dict[str, Statistics]] = {}
    for kind in CHANNELS:
        judged = {each.name: each.serving[kind] for each in sets if kind in each.serving}
        rows = rows_for(kind, table, settings.refit.truth)
        for equation in judged.values():
            rows &= equation.reaches(table.predictors.slant)
        if len((sample := weighted(take(table, rows), settings.refit)).truth_k):
            for name, equation in judged.items():
                if np.isnan(equation.sst_k(sample.matchups.predictors)).all():
                    raise InputError("the matchups", f"{name} needs a first_guess, and they have none")
                results.setdefault(kind.name.lower(), {})[name] = statistics(equation, sample)
    return results


def seen_by(chosen: CoefficientSet, table: Matchups) -> bool:
    """Whether the matchups reach into the window that the set was made from."""
    fit = chosen.fit
    if not (fit and fit.first_day and fit.last_day and _has_times(table)):
        return False
    return (
        moment(np.nanmin(table.time_ms)).date() <= fit.last_day
        and moment(np.nanmax(table.time_ms)).date() >= fit.first_day
    )


def pin(
    chosen: CoefficientSet | None, satellite: str, start: date | None, fields: dict[str, Any], settings: Settings
) -> EventLog:
    """Hold a satellite to a set, whatever refits say; None lets them decide again."""
    archive = open_archive(settings)
    if start is None:
        if (last := archive.last_day()) is None:
            raise SettingsError("--from: needed, since the archive has no day yet")
        start = last + timedelta(days=1)
    if chosen and chosen.fit and chosen.fit.last_day and start <= chosen.fit.last_day:
        raise SettingsError(
            f"--from: {chosen.name} was made from data up to {chosen.fit.last_day}; a day uses only earlier data"
        )
    changes = dict.fromkeys(("pinned", "coefficients"), chosen.document()) if chosen else {"pinned": None}
    event = {"effective": start, "kind": "coefficients", "satellite": satellite, "changes": changes, **fields}
    return append_event(archive, event, "pin", settings)[1]
