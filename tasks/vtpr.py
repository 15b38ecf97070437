"""The SR/VTPR method on a table of brightness temperatures."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from config.diagnostics import vtpr
from config.errors import InputError, SettingsError
from config.settings import Settings
from sst_algorithms.arrays import ZERO_CELSIUS_K, Array
from sst_algorithms.matchups import Matchups
from sst_algorithms.sounder import WARM_RANK, truncated_normal
from sst_algorithms.vtpr import Form, has_clear_lapse, is_uniform
from sst_io import scenes, tables
from sst_io.store import read_file
from tasks.coefficients import with_climatology

F = TypeVar("F", bound=Form)
log = logging.getLogger("sstflow")


def need(name: str, columns: Mapping[str, Array], wanted: Iterable[str], purpose: str) -> None:
    if absent := sorted(key for key in wanted if np.isnan(columns[key]).all()):
        hint = "; time, lat and lon would give the climatology" * ("climatology" in absent)
        raise InputError(name, f"{purpose} needs {', '.join(absent)}, and no row has that{hint}")


def find_form(forms: Mapping[str, F], name: str, flag: str) -> F:
    if name not in forms:
        raise SettingsError(f"{flag}: {name} is not an SR/VTPR set; they are {', '.join(forms)}")
    if note := forms[name].note:
        log.warning("%s is %s", name, note)
    return forms[name]


@dataclass(frozen=True)
class VtprTable:
    name: str
    common: Matchups
    columns: dict[str, Array]

    def value(self, form: Form, label: str) -> Array:
        need(self.name, self.columns, form.columns, label)
        return form.value(self.columns)

    def uniform(self) -> Array:
        """1, 0, or NaN where a temperature is missing."""
        need(self.name, self.columns, ("sr", "v8"), "the uniformity test")
        sr_k, v8_k = self.columns["sr"], self.columns["v8"]
        return np.where(np.isnan(sr_k + v8_k), np.nan, is_uniform(sr_k, v8_k, limit_k=vtpr().uniformity_k))

    def lapse(self) -> Array:
        need(self.name, self.columns, ("v6", "v8"), "the parametric classifier")
        v6_k, v8_k = self.columns["v6"], self.columns["v8"]
        return np.where(
            np.isnan(v6_k + v8_k), np.nan, has_clear_lapse(v8_k, v6_k, least_share=vtpr().least_lapse_share)
        )


def vtpr_table(table: tables.Table, settings: Settings) -> VtprTable:
    common, columns = scenes.read_vtpr(table, settings.date_order)
    if np.isfinite(common.time_ms).any():
        common = with_climatology(common, settings)
    return VtprTable(
        table.name, common, columns | {"climatology": common.climatology_k, "slant": common.predictors.slant}
    )


def histogram_estimates(url: str, noise_k: float | None = None) -> dict[str, Array]:
    """Each block's clear temperature; NaN if too few samples bear it out."""
    method, ids, rows = vtpr(), [], []
    for block, samples_k in scenes.read_blocks(url, read_file(url)):
        clear_k, used = np.nan, 0
        if len(samples_k) >= WARM_RANK:
            found = truncated_normal(
                samples_k[None], noise_k=noise_k or method.sr_noise_k, cut_sigmas=method.cut_sigmas
            )
            clear_k, used = (part.item() for part in found)
        ids.append(block)
        rows.append((clear_k if used >= method.least_clear_samples else np.nan, len(samples_k), used))
    sr_k, samples, clear_samples = np.array(rows).T
    if failed := int(np.isnan(sr_k).sum()):
        log.warning(
            "%s: %d blocks have under %d clear samples, so no estimate", url, failed, method.least_clear_samples
        )
    counts = {"samples": samples.astype(int), "clear_samples": clear_samples.astype(int)}
    return {"id": np.array(ids), "sr_k": sr_k.round(3), **counts}


def retrieve(
    url: str,
    correction: str | None,
    discriminant: str | None,
    threshold: float | None,
    samples_url: str | None,
    settings: Settings,
) -> dict[str, Array]:
    """Each row's cloud tests, correction and, if it is clear, SST."""
    method, correction = vtpr(), correction or vtpr().operational_correction
    form = find_form(method.corrections, correction, "--equation")
    discriminant = discriminant or (method.screening_discriminant if threshold is not None else None)
    function = find_form(method.discriminants, discriminant, "--discriminant") if discriminant else None
    source = scenes.open_table(url, read_file(url), "v8, the VTPR's window channel", scenes.VTPR["v8"])
    table = vtpr_table(source, settings)
    ids = source.text(*scenes.ID) if source.has(*scenes.ID) else np.arange(1, source.rows + 1)
    if samples_url:
        found = histogram_estimates(samples_url)
        by_block = dict(zip(found["id"].tolist(), found["sr_k"].tolist(), strict=True))
        if not any(each in by_block for each in ids.tolist()):
            raise InputError(url, f"no row has the id of a block in {samples_url}")
        table.columns["sr"] = np.array([by_block.get(each, np.nan) for each in ids.tolist()])

    result = {"id": ids}
    if np.isfinite(table.common.time_ms).any():
        result["time"] = tables.iso_times(table.common.time_ms)
    if np.isfinite(table.common.lat_deg).any():
        result |= {"lat": table.common.lat_deg, "lon": table.common.lon_deg}
    result |= {"sr_k": table.columns["sr"].round(3), "uniform": table.uniform()}
    if function:
        clearness = table.value(function, f"discriminant {discriminant}")
        result["discriminant"] = clearness.round(4)
    if threshold is None:
        passed = result["lapse"] = table.lapse()
    else:
        passed = np.where(np.isnan(clearness), np.nan, clearness >= threshold)
    clear, correction_k = passed * result["uniform"], table.value(form, f"equation {correction}")
    if lacking := int(np.isnan(clear + correction_k).sum()):
        log.warning("%s: %d rows lack a value that is needed, so they have no SST", url, lacking)
    sst_c = np.where(clear == 1, table.columns["v8"] + correction_k - ZERO_CELSIUS_K, np.nan)
    return result | {"clear": clear, "correction_k": correction_k.round(3), "retrieved_sst_c": sst_c.round(3)}
