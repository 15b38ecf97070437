"""`run`, `reprocess`, `retrieve` and `calibrate`."""

from collections.abc import Callable, Iterator
from datetime import date, datetime
from typing import TYPE_CHECKING, Annotated

import typer

from config.errors import InputError, SettingsError
from sst_cli import options, summaries
from sst_cli.console import EXIT_FAILED, reporting, tell

if TYPE_CHECKING:
    from config.settings import Settings
    from flows.daily import DayResult
    from sst_io.store import Store
    from tasks.single_file import FileResult


def run_days(first: date, last: date, settings: "Settings") -> "Iterator[DayResult]":
    from tasks.plan import check_inputs

    check_inputs(settings)  # Prefect is slow to start, so mistakes are looked for first
    tell("starting Prefect")
    from flows.daily import run_range

    return run_range(first, last, settings)


def _settings(context: typer.Context) -> "tuple[Settings, Store]":
    """From a command's flags: those that are named as settings are."""
    from config.settings import Settings, load_settings, required
    from sst_io.store import open_store

    flags = {key: value for key, value in context.params.items() if key in Settings.model_fields and value != ()}
    settings = load_settings(context.params["config"], **flags)
    return settings, open_store(required(settings, "archive"))


def run(
    context: typer.Context,
    day: options.Day,
    source: options.Source = None,
    archive: options.Archive = None,
    insitu: options.InSitu = None,
    stations: options.Stations = None,
    satellites: options.Satellites = None,
    climatology: options.Climatology = None,
    coefficients: options.Coefficients = None,
    calibration: options.Calibration = None,
    recipe: options.Recipe = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Make one day's swath SST, gridded observations and field. With --insitu, refit when the week turns."""
    with reporting():
        settings, store = _settings(context)
        (result,) = run_days(day.date(), day.date(), settings)
        if as_json:
            summaries.show_json(summaries.day_document(result, store))
        else:
            summaries.show_day(result, store)


def reprocess(
    context: typer.Context,
    first: Annotated[datetime, typer.Option("--from", formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="First day.")],
    last: Annotated[
        datetime, typer.Option("--to", formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="Last day, included.")
    ],
    source: options.Source = None,
    archive: options.Archive = None,
    insitu: options.InSitu = None,
    stations: options.Stations = None,
    satellites: options.Satellites = None,
    climatology: options.Climatology = None,
    coefficients: options.Coefficients = None,
    calibration: options.Calibration = None,
    recipe: options.Recipe = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Run each day of a range in turn. Unchanged days are skipped, so the same command resumes it."""
    with reporting():
        if last < first:
            raise SettingsError("--to is before --from")
        (settings, store), documents = _settings(context), []
        for result in run_days(first.date(), last.date(), settings):
            if as_json:
                documents.append(summaries.day_document(result, store))
            else:
                summaries.show_day_briefly(result)
        if as_json:
            summaries.show_json({"days": documents})
        else:
            summaries.show(f"the products are in {store.url()}", summaries.stale_rows(result))


def _each_file(files: list[str], work: "Callable[[str], list[FileResult]]", as_json: bool) -> None:
    """A bad file does not stop the others, but it does fail the command."""
    from tasks.progress import counted

    done, rejected = [], []

    def attempt(url: str) -> None:
        try:
            done.extend(work(url))
        except InputError as error:
            tell(f"error: {error}")
            rejected.append({"input": url, "reason": error.reason})

    list(counted(map(attempt, files), "files", len(files)))
    if as_json:
        summaries.show_json({"files": [summaries.file_document(result) for result in done], "rejected": rejected})
    else:
        for result in done:
            summaries.show_file(result)
    if rejected:
        raise typer.Exit(EXIT_FAILED)


def retrieve(
    files: options.Files,
    output: options.OutputFolder,
    hirs: Annotated[
        list[str] | None, typer.Option(metavar="FILE", help="HIRS Level 1b, matched by time. Can be repeated.")
    ] = None,
    first_guess: Annotated[
        str | None, typer.Option(metavar="FILE", help="Gridded SST, such as an L4 file, in place of the climatology.")
    ] = None,
    satellites: options.Satellites = None,
    climatology: options.Climatology = None,
    coefficients: options.Coefficients = None,
    calibration: options.Calibration = None,
    recipe: options.Recipe = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Write the swath SST (L2P) of each file. Needs no archive."""
    with reporting():
        from config.coefficients import load_coefficients
        from config.settings import load_settings
        from sst_io.grids import read_climatology, read_first_guess
        from tasks.single_file import References, find_sounder, names_a_sounder, retrieve_file

        settings = load_settings(
            config,
            satellites=satellites or None,
            climatology=climatology,
            coefficients=coefficients,
            calibration=calibration,
            recipe=recipe,
        )
        guess = read_first_guess(first_guess) if first_guess else None
        chosen = load_coefficients(settings.coefficients) if settings.coefficients else None
        references = References(read_climatology(settings.climatology), first_guess, guess, chosen)
        orbits = [url for url in files if not names_a_sounder(url)] or files
        sounder_urls = [url for url in (*(hirs or ()), *files) if url not in orbits or url in (hirs or ())]

        def work(url: str) -> "list[FileResult]":
            if url not in sounder_urls:
                return retrieve_file(url, output, references, settings)
            references.sounders.append(find_sounder(url))
            return []

        _each_file(list(dict.fromkeys(sounder_urls + orbits)), work, as_json)


def calibrate(
    files: options.Files,
    output: options.OutputFolder,
    satellites: options.Satellites = None,
    calibration: options.Calibration = None,
    recipe: options.Recipe = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Write the brightness temperatures, albedos, positions and angles of each file."""
    with reporting():
        from config.settings import load_settings
        from tasks.single_file import calibrate_file

        settings = load_settings(config, satellites=satellites or None, calibration=calibration, recipe=recipe)
        _each_file(files, lambda url: calibrate_file(url, output, settings), as_json)
