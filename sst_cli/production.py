"""`run`, `reprocess`, `retrieve` and `calibrate`."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Annotated

import typer

from config.errors import InputError
from sst_cli import options, summaries
from sst_cli.console import EXIT_FAILED, reporting, tell

if TYPE_CHECKING:
    from config.settings import Settings
    from sst_io.store import Store
    from tasks.single_file import FileResult


def before_prefect(settings: "Settings") -> None:
    """Prefect is slow to start, so mistakes are looked for first."""
    from tasks.plan import check_inputs

    check_inputs(settings)
    tell("starting Prefect")


def settings_of(context: typer.Context) -> "tuple[Settings, Store]":
    """From a command's flags: those that are named as settings are. Paths are made absolute, for other processes."""
    from config.coefficients import load_coefficients, published_sets
    from config.settings import Settings, load_settings, required
    from sst_io.store import absolute, open_store

    flags = {key: value for key, value in context.params.items() if key in Settings.model_fields and value != ()}
    settings = load_settings(context.params["config"], **flags)
    places = settings.model_dump(include={"source", "archive", "insitu", "stations", "climatology"}, exclude_none=True)
    if settings.coefficients and settings.coefficients.lower() not in published_sets():
        load_coefficients(settings.coefficients)  # so that a misspelt name is refused as it was typed
        places["coefficients"] = settings.coefficients
    resolved = settings.model_copy(update={key: absolute(url) for key, url in places.items()})
    named = {name: absolute(url) for name, url in settings.validation.datasets.items()}
    resolved = resolved.model_copy(update={"validation": replace(settings.validation, datasets=named)})
    return resolved, open_store(required(settings, "archive"))


def run(
    context: typer.Context,
    day: options.Day,
    source: options.Source = None,
    archive: options.Archive = None,
    insitu: options.InSitu = None,
    stations: options.Stations = None,
    date_order: options.DateOrder = None,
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
        settings, store = settings_of(context)
        before_prefect(settings)
        from flows.daily import run_day

        result = run_day(day.date(), settings)
        if as_json:
            summaries.show_json(summaries.day_document(result, store))
        else:
            summaries.show_day(result, store)


def reprocess(
    context: typer.Context,
    first: options.First,
    last: options.Last,
    source: options.Source = None,
    archive: options.Archive = None,
    insitu: options.InSitu = None,
    stations: options.Stations = None,
    date_order: options.DateOrder = None,
    satellites: options.Satellites = None,
    climatology: options.Climatology = None,
    coefficients: options.Coefficients = None,
    calibration: options.Calibration = None,
    recipe: options.Recipe = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Say which days would run and why; write nothing.")
    ] = False,
    repair: Annotated[bool, typer.Option("--repair", help="Also make days again in which any checksum fails.")] = False,
    scheduler: options.Scheduler = None,
    workers: options.Workers = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Run each day of a range in turn. Unchanged days are skipped, so the same command resumes it."""
    with reporting():
        options.days_between(first, last)
        settings, store = settings_of(context)
        if dry_run:
            _preview(first.date(), last.date(), settings, as_json)
            return
        before_prefect(settings)
        from flows.reprocess import run_range

        if as_json:
            with summaries.json_days() as write:
                run_range(
                    first.date(),
                    last.date(),
                    settings,
                    lambda day: write(summaries.day_document(day, store)),
                    thorough=repair,
                )
        else:
            outcome = run_range(first.date(), last.date(), settings, summaries.show_day_briefly, thorough=repair)
            counts = f"{summaries.plural(outcome.made, 'day')} made, {outcome.unchanged:,} unchanged"
            summaries.show(f"{counts}; the products are in {store.url()}", summaries.stale_rows(outcome.recent[-1]))


def _preview(first: date, last: date, settings: "Settings", as_json: bool) -> None:
    from tasks.plan import check_inputs
    from tasks.preview import preview

    check_inputs(settings)
    if as_json:
        with summaries.json_days() as write:
            for day in preview(first, last, settings):
                write(day.model_dump(mode="json"))
        return
    due = 0
    for day in preview(first, last, settings):
        due += day.would_run
        summaries.show(f"{day.date}: {'would run: ' * day.would_run}{'; '.join(day.reasons)}", [])
    summaries.show(f"{due:,} of {summaries.plural((last - first).days + 1, 'day')} would run; nothing was written", [])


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
        from sst_io.memory import reuse_memory
        from tasks.single_file import References, find_sounder, names_a_sounder, retrieve_file

        settings = load_settings(
            config,
            satellites=satellites or None,
            climatology=climatology,
            coefficients=coefficients,
            calibration=calibration,
            recipe=recipe,
        )
        reuse_memory()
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
