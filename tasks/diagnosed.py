"""Any discriminant or SST equation, evaluated on a table whose rows are classed as clear or cloudy."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from config.diagnostics import SounderFit, vtpr
from config.documents import read_yaml, validate
from config.errors import InputError, SettingsError
from config.settings import Settings
from sst_algorithms.arrays import Array
from sst_algorithms.forms import ROWS_A_TERM
from sst_algorithms.refit import rows_for, truth_of
from sst_algorithms.vtpr import CloudFunction, Form, Scenes, is_uniform
from sst_io import scenes
from sst_io.matchups import SPELLINGS, matchups_in
from sst_io.store import read_file
from tasks.coefficients import find_set, with_climatology
from tasks.vtpr import F, find_form, need, vtpr_table

LEAST_CLEAR_ROWS = 4 * ROWS_A_TERM
log = logging.getLogger("sstflow")


@dataclass(frozen=True)
class Evaluated:
    """A value for each row: a discriminant, or an SST in kelvin. The surface terms are a discriminant's."""

    name: str
    values: Array
    surface_k: Array | float = 0.0
    surface_slope_per_k: float = 0.0
    refitted: tuple[float, ...] | None = field(default=None, kw_only=True)


class Classed:
    """A table of SR/VTPR temperatures, or of AVHRR matchups."""

    def __init__(self, url: str, settings: Settings, *, threshold: float | None = None, refit: bool = False) -> None:
        data, self.name, self.settings = read_file(url), url, settings
        self.threshold, self.refit = threshold, refit
        table = scenes.open_table(url, data, "v8 (VTPR) or t4 (AVHRR)", (*scenes.VTPR["v8"], *SPELLINGS["t4_k"]))
        self.stated = scenes.stated_clear(table)
        self.vtpr = vtpr_table(table, settings) if table.has(*scenes.VTPR["v8"]) else None
        if self.vtpr:
            self.matchups, self.window_k = self.vtpr.common, self.vtpr.columns["v8"]
        elif refit or threshold is not None:
            raise SettingsError(f"--refit and --threshold are for SR/VTPR tables, and {url} has no v8")
        else:
            matchups, kept = matchups_in(table, settings.date_order)
            self.matchups = with_climatology(matchups, settings)
            self.window_k = self.matchups.t4_k
            if len(names := sorted(set(self.matchups.satellite.tolist()) - {""})) > 1:
                raise InputError(url, f"its rows are of {' and '.join(names)}, and a set is for one satellite")
            if self.stated is not None:
                self.stated = self.stated[kept]
        self.truth_k, self.slant = truth_of(self.matchups, settings.refit.truth), self.matchups.predictors.slant
        if np.isnan(self.truth_k).all():
            column = {"insitu": "sst", "field": "first_guess", "climatology": "climatology"}[settings.refit.truth]
            raise InputError(url, f"no row has a true SST: it needs the column {column}, or another --truth")
        self.known = np.isfinite(self.window_k + self.truth_k + self.slant)

    @cached_property
    def classes(self) -> tuple[Array, str]:
        """1 for clear, 0 for cloudy, NaN if that cannot be told; and what told it."""
        if self.vtpr and self.threshold is not None:
            name = vtpr().screening_discriminant
            clearness = self.vtpr.value(vtpr().discriminants[name], f"discriminant {name}")
            passed = np.where(np.isnan(clearness), np.nan, clearness >= self.threshold)
            return passed * self.uniform(), f"discriminant {name} at {self.threshold:g} and the uniformity test"
        if self.stated is not None:
            return self.stated, "the table's own column"
        if self.vtpr:
            return self.vtpr.lapse() * self.uniform(), "the parametric classifier, with the VTPR's limits"
        if np.isnan(lapse_k := self.matchups.h8_k - self.matchups.h7_k).all():
            raise InputError(self.name, "nothing tells clear rows from cloudy: add a column clear, or h7 and h8")
        passed = np.where(np.isnan(lapse_k), np.nan, lapse_k > vtpr().hirs.least_lapse_k)
        return passed * self.uniform(), "the parametric classifier, with the HIRS's limits"

    def uniform(self) -> Array:
        if self.vtpr:
            return self.vtpr.uniform()
        m, limits = self.matchups, vtpr().hirs
        need(self.name, {"h8": m.h8_k}, ["h8"], "the uniformity test")
        passed = is_uniform(m.t4_k - limits.window_offset_k, m.h8_k, limit_k=limits.window_difference_k)
        return np.where(np.isnan(m.h8_k), np.nan, passed)

    def clear_rows(self, rows: Array, purpose: str) -> Array:
        if (clear := rows & (self.classes[0] == 1)).sum() < LEAST_CLEAR_ROWS:
            raise InputError(self.name, f"{purpose} needs {LEAST_CLEAR_ROWS} whole clear rows, and has {clear.sum()}")
        return clear

    def _refitted(self, form: F, columns: Scenes, target: Array, name: str) -> F:
        rows = self.clear_rows(np.isfinite(form.value(columns) + target), f"a fit of {name}")
        return form.refitted(columns, target, rows)

    def _chosen(self, forms: dict[str, F], names: Sequence[str], flag: str, target: Array) -> dict[str, F]:
        assert self.vtpr
        chosen = {name: find_form(forms, name, flag) for name in names}
        for name, form in chosen.items():
            need(self.name, self.vtpr.columns, form.columns, f"{flag[2:]} {name}")
            chosen[name] = self._refitted(form, self.vtpr.columns, target, name) if self.refit else form
        return chosen

    def possible(self, forms: dict[str, F]) -> list[str]:
        """The published sets whose columns the table has."""
        assert self.vtpr
        held = {key for key, values in self.vtpr.columns.items() if np.isfinite(values).any()}
        if lacking := sorted({key for form in forms.values() for key in form.columns} - held):
            log.warning("%s: the sets that need %s are left out", self.name, " or ".join(lacking))
        return [name for name, form in forms.items() if form.columns <= held]

    def _coefficients(self, form: Form) -> tuple[float, ...] | None:
        return tuple(map(float, form.coefficients)) if self.refit else None

    def _cloud_function(self, name: str, form: CloudFunction, columns: Scenes) -> Evaluated:
        surface_k, slope = columns[form.surface], form.surface_slope_per_k
        return Evaluated(name, form.value(columns), surface_k, slope, refitted=self._coefficients(form))

    def window_discriminant(self) -> Evaluated:
        """The form 8-9*, fitted here with channel 4 as the window."""
        columns = {"v8": self.window_k, "climatology": self.matchups.climatology_k, "slant": self.slant}
        need(self.name, columns, ["climatology"], "without --discriminant, the curve")
        form = vtpr().discriminants[vtpr().window_discriminant]
        fitted = self._refitted(form, columns, np.ones(len(self.slant)), "the default discriminant")
        return self._cloud_function("t4-climatology", fitted, columns)

    def discriminants(self, names: Sequence[str]) -> list[Evaluated]:
        if self.vtpr:
            chosen = self._chosen(vtpr().discriminants, names, "--discriminant", np.ones(len(self.slant)))
            return [self._cloud_function(name, form, self.vtpr.columns) for name, form in chosen.items()]
        return [self._hirs_discriminant(name) for name in names]

    def equations(self, names: Sequence[str]) -> list[Evaluated]:
        if not self.vtpr:
            return [each for name in names for each in self._avhrr_equations(name)]
        chosen = self._chosen(vtpr().corrections, names, "--equation", self.truth_k - self.window_k)
        return [
            Evaluated(name, self.window_k + form.value(self.vtpr.columns), refitted=self._coefficients(form))
            for name, form in chosen.items()
        ]

    def _terms(self, name: str, *terms: tuple[float, str, Array]) -> Array:
        """The sum of coefficient times column. A column whose coefficient is 0 may be absent."""
        used = {label: weight * values for weight, label, values in terms if weight}
        need(self.name, used, used, name)
        return sum(used.values(), np.zeros(len(self.slant)))

    def _hirs_discriminant(self, name: str) -> Evaluated:
        if (d := _sounder_fit(name).discriminant) is None:
            raise SettingsError(f"--discriminant: {name} is not a file from `coefficients fit --form discriminant`")
        m = self.matchups
        need(self.name, {"climatology": m.climatology_k}, ["climatology"], name)
        sounded = self._terms(
            name, (d.h8_minus_h5, "h8 and h5", m.h8_k - m.h5_k), (d.h10_minus_h11, "h10 and h11", m.h10_k - m.h11_k)
        )
        values = d.without_sounder(m.t4_k, m.climatology_k, self.slant) + sounded
        return Evaluated(Path(name).stem, values, m.climatology_k, d.climatology - d.t4)

    def _avhrr_equations(self, name: str) -> list[Evaluated]:
        m = self.matchups
        if a := _sounder_fit(name).attenuation:
            need(self.name, {"first_guess": m.first_guess_k}, ["first_guess"], name)
            vapour_k = self._terms(name, (a.field_minus_h11, "h11", m.first_guess_k - m.h11_k))
            return [Evaluated(Path(name).stem, m.t4_k + a.without_sounder_k(m.first_guess_k, self.slant) + vapour_k)]
        chosen, found = find_set(name, self.settings), []
        for kind, equation in chosen.serving.items():
            sst_k = np.where(rows_for(kind, m, self.settings.refit.truth), equation.sst_k(m.predictors), np.nan)
            if np.isfinite(sst_k).any():
                found.append(Evaluated(f"{chosen.name} {kind.name.lower()}", sst_k))
            else:
                log.info("%s %s is left out: no row has what it needs", chosen.name, kind.name.lower())
        if not found:
            raise InputError(self.name, f"no row has the channels or the first guess that {chosen.name} needs")
        return found


def _sounder_fit(name: str) -> SounderFit:
    """Empty if `name` is not such a file."""
    document = read_yaml(Path(name)) if Path(name).is_file() else {}
    return validate(SounderFit, document if {"attenuation", "discriminant"} & set(document) else {}, name)
