"""Which in situ reports went into the coefficients that an archive's days were made with."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import numpy as np

from config.coefficients import CoefficientSet, Fit
from sst_algorithms.arrays import Array
from sst_algorithms.reports import Reports
from sst_io.archive import Archive
from sst_io.manifest import Manifest
from tasks.coefficients import fitted_sets
from tasks.datasets import period_ms
from tasks.refit import matchups_between


def sets_in_force(manifest: Manifest) -> dict[str, CoefficientSet]:
    """By satellite; of two in a day, the later."""
    decided_by, satellite = manifest.decided_by, {entry.sha256: entry.satellite for entry in manifest.inputs}
    pieces = [piece for piece in decided_by["inputs"] if piece["sha256"] in satellite]
    sets = {
        satellite[p["sha256"]]: decided_by["rules"][p["rules"]].get("coefficients") or decided_by["coefficients"]
        for p in pieces
    }
    return {name: CoefficientSet.model_validate(document) for name, document in sets.items() if document}


def _identity(time_ms: Array, lat_deg: Array, lon_deg: Array) -> Array:
    """By minute and tenth of a degree, so that the same report is known in another file, under another name."""
    lat, lon = (np.rint(np.nan_to_num(np.round(degrees, 4)) * 10).astype(np.int64) for degrees in (lat_deg, lon_deg))
    return ((np.nan_to_num(time_ms).astype(np.int64) // 60_000) * 4000 + lon % 3600) * 2000 + lat + 900


@dataclass(frozen=True)
class Training:
    identities: Array
    platforms: Array
    blind_days: list[tuple[date, date]]  # of sets that were fitted elsewhere: any report then may have been used

    def used(self, reports: Reports) -> Array:
        used = np.isin(_identity(reports.time_ms, reports.lat_deg, reports.lon_deg), self.identities)
        for start_ms, end_ms in (period_ms(*days) for days in self.blind_days):
            used |= (reports.time_ms >= start_ms) & (reports.time_ms < end_ms)
        return used


NO_TRAINING = Training(np.empty(0, np.int64), np.empty(0, str), [])


def training_of(
    archive: Archive, manifests: Iterable[Manifest], since: date, so_far: Training = NO_TRAINING
) -> Training:
    """Held-out matchups count too, since they chose among the candidates."""
    own, fits = fitted_sets(archive), dict[str, Fit]()
    for manifest in manifests:
        for chosen in sets_in_force(manifest).values():
            # A set keeps those equations of its forerunner that it did not replace.
            while chosen and chosen.fit and chosen.name not in fits:
                fits[chosen.name], chosen = chosen.fit, own.get(chosen.fit.replaces or "")  # type: ignore[assignment]
    identities, platforms, blind_days = [so_far.identities], [so_far.platforms], list(so_far.blind_days)
    for name, fit in fits.items():
        if fit.truth == "insitu" and fit.first_day and fit.last_day and fit.last_day >= since:
            if name not in own:
                blind_days.append((fit.first_day, fit.last_day))
                continue
            m = matchups_between(archive, max(fit.first_day, since), fit.last_day, fit.satellite)
            identities.append(_identity(m.insitu_time_ms, m.insitu_lat_deg, m.insitu_lon_deg))
            platforms.append(m.platform_id)
    return Training(np.unique(np.concatenate(identities)), np.unique(np.concatenate(platforms)), blind_days)
