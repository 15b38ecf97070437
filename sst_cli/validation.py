"""`validate` and `report`."""

import logging
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from config.errors import ArchiveError, SettingsError, StoreError
from sst_cli import options, summaries
from sst_cli.console import reporting

if TYPE_CHECKING:
    from config.settings import Settings
    from sst_io.validation import Validation

DEFAULT_DAYS = 31
DataSets = Annotated[
    list[str] | None,
    Option(
        "--dataset", metavar="NAME=PATH", help="In situ reports, GHRSST, gridded SST or an archive. Can be repeated."
    ),
]
InSitu = Annotated[
    str | None, Option("--insitu", metavar="URL", help="In situ reports, as two data sets: buoys and ships.")
]


def _settings(context: typer.Context) -> "Settings":
    from config.settings import Settings, load_settings
    from tasks.datasets import named_paths

    flags = {key: value for key, value in context.params.items() if key in Settings.model_fields}
    named = named_paths(list(context.params["datasets"] or ()))
    return load_settings(context.params["config"], **flags, validation={"datasets": named})


def validation_rows(validation: "Validation") -> list[tuple[str, str]]:
    rows = []
    for name, each in validation.datasets.items():
        figures = f"; anomaly {each.mean_k:+.2f} K, SD {each.sd_k:.2f} K (60S to 60N)" * (
            each.regions["60S-60N"].count > 0
        )
        rows.append(("data sets", f"{name}: {each.observations:,} observations in {each.cells:,} cells{figures}"))
    for name, each in validation.datasets.items():
        rows += [("notes", f"{name}: {note}") for note in each.notes]
        rows += summaries.shortened([("notes", f"{name}: left out {e.key}: {e.reason}") for e in each.rejected])
    for pair in (pair for pair in validation.pairs if pair.region == "global" and pair.second != "climatology"):
        f = pair.figures
        figures = f"bias {f.bias_k:+.2f} K, SD {f.sd_k:.2f} K, correlation {f.correlation:.2f}, {f.count:,} cells"
        rows.append(("pairs", f"{pair.second} minus {pair.first}: {figures}"))
    for name, error_k in validation.error_partition.items():
        negative = sum(
            t.figures.variance_k2 < 0 for t in validation.triplets if (t.region, t.dataset) == ("global", name)
        )
        remark = f" ({summaries.plural(negative, 'triplet')} with a negative variance)" * bool(negative)
        rows.append(("rms error", f"{name}: {f'{error_k:.2f} K' if error_k >= 0 else 'not known'}{remark}"))
    return rows


def validate(
    context: typer.Context,
    month: Annotated[datetime, Option(formats=["%Y-%m"], metavar="YYYY-MM", help="The month.")],
    datasets: DataSets = None,
    archive: options.Archive = None,
    insitu: InSitu = None,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="DIR", file_okay=False, help="By default validation-YYYY-MM.")
    ] = None,
    stations: options.Stations = None,
    date_order: options.DateOrder = None,
    climatology: options.Climatology = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Compare a month of data sets as the JPL workshops did, and write a page, netCDF, CSV and JSON."""
    with reporting():
        from sst_io.store import replace_file
        from tasks.report import archive_mean, month_files, month_of, study

        settings, folder = _settings(context), output or Path(f"validation-{month:%Y-%m}")
        if not (settings.archive or settings.insitu or settings.validation.datasets):
            raise SettingsError("nothing to compare: give --dataset NAME=PATH, or --archive")
        done = study(*month_of(month.date()), "L2P", settings)
        files = month_files(done)
        for name, data in files.items():
            replace_file(folder / name, data)
        try:
            archived = archive_mean(done, files)
        except StoreError as error:  # a reader's copy of the archive
            logging.getLogger("sstflow").warning("the monthly mean is not archived: %s", error)
            archived = None
        written = [str(folder / name) for name in files]
        if as_json:
            summaries.show_json({**done.validation.document(), "files": written, "archived_mean": archived})
            return
        rows = validation_rows(done.validation) + [("wrote", path) for path in written]
        heading = f"{month:%Y-%m}{', with SIMULATED data' * done.validation.simulated}"
        summaries.show(heading, rows + [("archived", archived or "")] * bool(archived))


def report(
    context: typer.Context,
    archive: options.Archive = None,
    first: options.MaybeFirst = None,
    last: options.MaybeLast = None,
    output: Annotated[Path, Option("--output", "-o", metavar="FILE", help="The page, or a folder for it.")] = Path(
        "report.html"
    ),
    datasets: DataSets = None,
    insitu: InSitu = None,
    stations: options.Stations = None,
    date_order: options.DateOrder = None,
    climatology: options.Climatology = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Write one HTML page on an archive's days; by default its last 31."""
    with reporting():
        from sst_io.store import replace_file
        from tasks.plan import open_archive
        from tasks.report import PAGE_NAME, report_html, study

        settings, (start, end) = _settings(context), options.days_between(first, last)
        stored = open_archive(settings)
        stored.existing_recipe()
        end = end or stored.last_day() or date.max
        if not (days := [day for day, _ in stored.days(start or end - timedelta(days=DEFAULT_DAYS - 1), end)]):
            raise ArchiveError(f"{stored.store.url()}: it has no day in that period")
        done = study(start or days[0], end, "L3C", settings)
        page = output / PAGE_NAME if output.is_dir() or not output.suffix else output
        replace_file(page, report_html(done))
        if as_json:
            summaries.show_json({"page": str(page), **done.validation.document()})
        else:
            summaries.show(
                f"{done.found.first} to {end}{', with SIMULATED data' * done.validation.simulated}",
                [("wrote", str(page))],
            )
