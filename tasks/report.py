"""A validation from end to end: its figures, its page and its files."""

import calendar
from dataclasses import dataclass
from datetime import date

import numpy as np

from config.settings import Settings
from sst_algorithms.arrays import Array
from sst_algorithms.regression import centre_and_spread
from sst_algorithms.validation.cells import LAT_DEG, LON_DEG
from sst_io.archive import Archive
from sst_io.grids import read_climatology
from sst_io.report.page import Page, number, page_html, signed
from sst_io.times import days_from
from sst_io.validation import Validation, cells_file, mean_field_file, table_files
from tasks import report_archive, report_comparison
from tasks.gather import OWN_NAME, Gathered, gather
from tasks.history import History, history_of
from tasks.validate import cell_means_k, require_data, validate

PAGE_NAME, MEAN_NAME = "report.html", "monthly-mean.nc"


@dataclass(frozen=True)
class Study:
    found: Gathered
    validation: Validation
    history: History | None
    settings: Settings


def month_of(day: date) -> tuple[date, date]:
    return day.replace(day=1), day.replace(day=calendar.monthrange(day.year, day.month)[1])


def study(first: date, last: date, level: str, settings: Settings) -> Study:
    found = gather(first, last, level, settings)
    history = history_of(Archive(settings.archive), first, last, settings) if settings.archive else None
    if history is None:
        require_data(found)
    return Study(found, validate(found, settings), history, settings)


def _normal_k(study: Study) -> Array:
    """The climatology of the cells, over the period."""
    climatology, days = read_climatology(study.settings.climatology), days_from(study.found.first, study.found.last)
    return np.mean(
        [climatology.on(day).sample(LAT_DEG[:, None], LON_DEG) for day in days[:: len(days) // 62 + 1]], axis=0
    )


def _headlines(study: Study) -> list[tuple[str, str]]:
    headlines = []
    if history := study.history:
        area = np.cos(np.radians(history.mean.lat_deg))[:, None] * np.isfinite(history.mean.sst_k)
        headlines.append((f"{history.counts.retrievals:,}", "retrievals"))
        headlines.append(
            (f"{area[history.mean.days_observed > 0].sum() / max(area.sum(), 1):.0%}", "of the sea observed")
        )
        if len(errors_k := history.matchups.retrieved_sst_k - history.matchups.insitu_sst_k):
            bias_k, scatter_k = centre_and_spread(errors_k)
            headlines.append((f"{signed(bias_k)} K", f"median error in {len(errors_k):,} buoy matchups"))
            headlines.append((f"{number(scatter_k)} K", "robust scatter against those buoys"))
        return headlines
    validation = study.validation
    headlines = [(f"{number(k)} K", f"rms error of {name}") for name, k in validation.error_partition.items() if k >= 0]
    return (
        headlines
        or [(f"{each.observations:,}", f"observations of {name}") for name, each in validation.datasets.items()]
    )[:6]


def report_html(study: Study) -> bytes:
    found, validation, history, limits = study.found, study.validation, study.history, study.settings.validation
    sections, simulated = [], [name for name, each in validation.datasets.items() if each.simulated]
    subtitle = "A comparison of data sets"
    if history:
        sections = [report_archive.field_section(history), report_archive.error_section(history, validation)]
        sections += [
            report_archive.coefficient_section(history),
            report_archive.rejection_section(history),
        ]
        flown = ", ".join(sorted(history.satellites)) or "No satellite"
        days = f"{history.mean.days} of {(found.last - found.first).days + 1} days archived"
        subtitle = f"{flown}; the {history.recipe} recipe; {days}"
        simulated = ["the archive"] * history.mean.simulated + [
            name for name in simulated if not name.startswith(f"{OWN_NAME} ")
        ]
    sections += [
        report_comparison.dataset_section(found, validation, _normal_k(study), limits),
        report_comparison.partition_section(validation),
        report_comparison.pair_section(found, validation, limits),
        report_comparison.spot_section(found, validation, limits),
    ]
    period = (
        f"{found.first:%B %Y}"
        if month_of(found.first) == (found.first, found.last)
        else f"{found.first} to {found.last}"
    )
    return page_html(Page(f"Sea surface temperature, {period}", subtitle, simulated, _headlines(study), sections))


def month_files(study: Study) -> dict[str, bytes]:
    """By name."""
    found, means_k = study.found, np.array(list(cell_means_k(study.found, study.settings.validation).values()))
    cells = cells_file(study.validation, [each.sums for each in found.datasets.values()], means_k, _normal_k(study))
    files = {PAGE_NAME: report_html(study), "cells.nc": cells, **table_files(study.validation)}
    return files | ({MEAN_NAME: mean_field_file(study.history.mean, found.first, found.last)} if study.history else {})


def archive_mean(study: Study, files: dict[str, bytes]) -> str | None:
    """Named for the days' fingerprints, so that the same days give no second file."""
    if not (study.history and study.settings.archive):
        return None
    store = Archive(study.settings.archive).store
    key = f"reports/{study.found.first:%Y/%m}/monthly-mean-{study.history.mean.fingerprint[:16]}.nc"
    store.create(key, files[MEAN_NAME])
    return store.url(key)


def validate_month(month: date, stamp: str, settings: Settings) -> tuple[Validation, str]:
    """For the monthly flow: all goes into the archive. Gives the page's address."""
    done, store = study(*month_of(month), "L2P", settings), Archive(str(settings.archive)).store
    files, folder = month_files(done), f"reports/{month:%Y/%m}/{stamp}"
    archive_mean(done, files)
    for name, data in files.items():
        if name != MEAN_NAME:
            store.create(f"{folder}/{name}", data)
    return done.validation, store.url(f"{folder}/{PAGE_NAME}")
