"""Residuals, beta, gamma and the acceptance curve of chosen sets on a classed table."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from config.diagnostics import vtpr
from config.errors import InputError, SettingsError
from sst_algorithms import diagnostics
from sst_algorithms.arrays import Array
from sst_algorithms.diagnostics import CurvePoint
from tasks.diagnosed import LEAST_CLEAR_ROWS, Classed, Evaluated, log

CURVE_STEPS = 20


def _row(each: Evaluated, figures: diagnostics.Residuals, **factor: float | None) -> dict[str, Any]:
    return {
        "name": each.name,
        **asdict(figures),
        **factor,
        **({"coefficients": each.refitted} if each.refitted else {}),
    }


def residual_tables(table: Classed, discriminants: Sequence[str], equations: Sequence[str]) -> dict[str, Any]:
    """Walton's tables 1 and 2 for this table. With no names, an SR/VTPR table gets every published set."""
    if not discriminants and not equations:
        if not table.vtpr:
            raise SettingsError("name a set with --equation or --discriminant")
        discriminants, equations = table.possible(vtpr().discriminants), table.possible(vtpr().corrections)
    classes, classifier = table.classes
    normal_k = table.matchups.climatology_k
    has_normal = bool(np.isfinite(normal_k).any())
    # The reference needs only a surface temperature that cloud cannot touch.
    surface_k = normal_k if has_normal else table.truth_k
    known, clear = table.known & np.isfinite(classes + surface_k), classes == 1
    if not known.any():
        raise InputError(table.name, "no row has all of a class, a window temperature, a zenith angle and a true SST")
    if not known.all():
        log.warning("%s: %d rows lack a class, a temperature or an angle and are left out", table.name, (~known).sum())

    def scene(rows: Array) -> tuple[Array, Array, Array, Array]:
        return table.window_k[rows], table.truth_k[rows], surface_k[rows], table.slant[rows]

    result: dict[str, Any] = {
        "classifier": classifier,
        "reference_surface": "climatology" if has_normal else "true SST",
        "discriminants": [],
        "equations": [],
    }
    for each in table.discriminants(discriminants):
        rows = known & np.isfinite(each.values)
        figures, beta = diagnostics.residuals(1 - each.values[rows], clear[rows]), None
        if figures.cloudy_rows and figures.clear_rows >= LEAST_CLEAR_ROWS:
            measured = each.values - each.surface_slope_per_k * each.surface_k
            beta = diagnostics.beta(measured[rows], each.surface_slope_per_k, *scene(rows))
        result["discriminants"].append(_row(each, figures, beta=beta))
    for each in table.equations(equations):
        rows = known & np.isfinite(each.values)
        figures, gamma = diagnostics.residuals((each.values - table.truth_k)[rows], clear[rows]), None
        if figures.clear_rows >= LEAST_CLEAR_ROWS:
            reference_k = diagnostics.reference_errors_k(*scene(rows), clear[rows])
            gamma = diagnostics.gamma(figures.cloudy, diagnostics.mean_square(reference_k[~clear[rows]]))
        result["equations"].append(_row(each, figures, gamma=gamma))
    if any(
        r["clear_rows"] < LEAST_CLEAR_ROWS or not r["cloudy_rows"]
        for r in result["discriminants"] + result["equations"]
    ):
        log.warning("%s: beta and gamma need %d clear rows and some cloudy ones", table.name, LEAST_CLEAR_ROWS)
    return result


def curves(
    table: Classed, discriminants: Sequence[str], equations: Sequence[str], *, only_uniform: bool
) -> dict[tuple[str, str], list[CurvePoint]]:
    """For each pair of a discriminant and an equation."""
    if table.vtpr:
        discriminants = discriminants or [vtpr().screening_discriminant]
        equations = equations or [vtpr().verifying_correction]
    elif not equations:
        raise SettingsError("--equation: name the set whose scatter is wanted")
    rankings = table.discriminants(discriminants) or [table.window_discriminant()]
    known, found = table.known & (table.uniform() == 1 if only_uniform else True), {}
    for equation in table.equations(equations):
        for ranking in rankings:
            if (rows := known & np.isfinite(ranking.values + equation.values)).sum() < 2:
                raise InputError(table.name, f"under two rows are left for {ranking.name} and {equation.name}")
            errors_k = (equation.values - table.truth_k)[rows]
            found[ranking.name, equation.name] = diagnostics.acceptance_curve(
                ranking.values[rows], errors_k, steps=CURVE_STEPS
            )
    return found
