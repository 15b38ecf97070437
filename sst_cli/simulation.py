"""`simulate` and `demo`."""

from datetime import date, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from config.errors import SettingsError
from sst_cli import options, summaries
from sst_cli.console import reporting
from sst_cli.production import before_prefect

if TYPE_CHECKING:
    from config.satellites import Satellite
    from tasks.outcome import DayResult

DEFAULT_SATELLITE = "NOAA-9"  # the simulated air absorbs as it does in this instrument's channels
DAYS_AFTER_LAUNCH = 100
Days = Annotated[int, Option(min=1, help="Number of days.")]
Orbits = Annotated[int, Option(min=1, max=14, help="Orbits a day, from midnight on.")]
Seed = Annotated[int, Option(min=0, help="The same seed gives the same bytes.")]
OneSatellite = Annotated[str, Option("--satellite", metavar="NAME", help="The satellite to simulate.")]
FirstDay = Annotated[
    datetime | None,
    Option(
        "--date",
        formats=["%Y-%m-%d"],
        metavar="YYYY-MM-DD",
        help=f"The first day; by default {DAYS_AFTER_LAUNCH} days after launch.",
    ),
]


def _mission(name: str, day: datetime | None) -> "tuple[Satellite, date]":
    from config.satellites import find_satellite

    try:
        satellite = find_satellite(name)
    except ValueError as error:
        raise SettingsError(str(error)) from None
    if satellite.family != "POD":
        raise SettingsError(f"the simulator writes POD Level 1b, so it cannot fly {satellite.name}; try NOAA-14")
    return satellite, day.date() if day else satellite.launch + timedelta(days=DAYS_AFTER_LAUNCH)


def simulate(
    output: options.OutputFolder,
    day: FirstDay = None,
    days: Days = 1,
    orbits: Orbits = 14,
    lines: Annotated[int, Option(min=10, max=13000, help="Lines a file. Over 12240, files overlap.")] = 12240,
    satellite_name: OneSatellite = DEFAULT_SATELLITE,
    seed: Seed = 0,
    cloud_cover: Annotated[float, Option(min=0, max=1, help="Roughly the cloudy share.")] = 0.55,
    humidity: Annotated[float, Option(min=0, max=2, help="Factor on the water vapour.")] = 1.0,
    channel_3_noise: Annotated[float, Option("--channel-3-noise", min=0, help="In counts.")] = 1.2,
    buoys: Annotated[int, Option(min=0, max=20000, help="Buoys; there are a fifth as many ships.")] = 1000,
    faulty_share: Annotated[float, Option(min=0, max=1, help="Share of the buoys that read 4 K warm.")] = 1 / 30,
    hirs: Annotated[bool, Option(help="Write a HIRS/2 file beside each orbit.")] = True,
    climatology: options.Climatology = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Write simulated POD GAC and HIRS/2 Level 1b into DIR/level1b, buoys and ships into DIR/insitu, and DIR/truth."""
    with reporting():
        from config.settings import load_settings
        from sst_algorithms.simulation.fleet import Fleet
        from sst_algorithms.simulation.weather import Climate
        from sst_io.grids import read_climatology
        from tasks.simulate import INSITU_FOLDER, LEVEL1B_FOLDER, TRUTH_FOLDER, Simulation, simulate_days

        settings = load_settings(config, climatology=climatology)
        satellite, first_day = _mission(satellite_name, day)
        paths = simulate_days(
            Simulation(
                satellite, seed, Climate(cloud_cover, humidity), channel_3_noise, hirs, Fleet(buoys, faulty_share)
            ),
            read_climatology(settings.climatology),
            output,
            first_day=first_day,
            days=days,
            orbits=orbits,
            lines=lines,
            workers=settings.worker_count(),
        )
        truth = str(output / TRUTH_FOLDER)
        if as_json:
            summaries.show_json({"date": str(first_day), "files": [str(path) for path in paths], "truth": truth})
        else:
            files = f"{summaries.plural(len(paths), 'file')} in {output / LEVEL1B_FOLDER}"
            heading = f"SIMULATED {satellite.name}, {summaries.plural(days, 'day')} from {first_day}"
            summaries.show(
                heading, [("Level 1b", files), ("in situ", str(output / INSITU_FOLDER)), ("true SST", truth)]
            )


def demo(
    folder: Annotated[Path, Argument(metavar="[DIR]", file_okay=False, help="Folder to work in.")] = Path("demo"),
    days: Days = 3,
    orbits: Orbits = 14,
    satellite_name: OneSatellite = DEFAULT_SATELLITE,
    seed: Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Simulate a few global days, run the flow on them, print the field's error and write a report."""
    with reporting():
        from config.settings import default_settings
        from sst_io.grids import read_climatology
        from sst_io.store import open_store, replace_file
        from tasks.report import PAGE_NAME, report_html, study
        from tasks.score import score_field
        from tasks.simulate import INSITU_FOLDER, LEVEL1B_FOLDER, TRUTH_FOLDER, Simulation, simulate_days

        # The user's own settings are left out: they could point the simulated days at a real archive.
        settings = default_settings(
            source=folder / LEVEL1B_FOLDER,
            archive=folder / "archive",
            insitu=folder / INSITU_FOLDER,
            validation={"datasets": {"truth": str(folder / TRUTH_FOLDER)}},
        )
        satellite, first_day = _mission(satellite_name, None)
        first_day += timedelta(days=6 - first_day.weekday())  # a Sunday, so that the second day has a refit
        simulate_days(
            Simulation(satellite, seed, hirs=satellite.sounder_event is not None),
            read_climatology(None),
            folder,
            first_day=first_day,
            days=days,
            orbits=orbits,
            workers=settings.worker_count(),
        )
        before_prefect(settings)
        from flows.reprocess import run_range

        results: list[DayResult] = []
        run_range(first_day, first_day + timedelta(days=days - 1), settings, results.append)
        picture, store = folder / "field.png", open_store(str(settings.archive))
        score = score_field(results[-1].manifest, folder / TRUTH_FOLDER, settings, picture)
        page = folder / PAGE_NAME
        replace_file(page, report_html(study(first_day, results[-1].manifest.date, "L3C", settings)))
        if as_json:
            documents = [summaries.day_document(result, store) for result in results]
            summaries.show_json(
                {"simulated": True, **score.model_dump(), "picture": str(picture), "page": str(page), "days": documents}
            )
            return
        for result in results[:-1]:
            summaries.show_day_briefly(result)
        summaries.show_day(results[-1], store)
        rows = [
            ("observed", f"{score.observed_share:.0%} of the sea's area; the figures below are for that part"),
            ("field", f"bias {score.bias_k:+.2f} K, rms error {score.rms_k:.2f} K"),
            ("climatology", f"rms error {score.climatology_rms_k:.2f} K (where the field started)"),
            ("picture", str(picture)),
            ("report", f"{page} (open it in a browser)"),
        ]
        summaries.show(f"Against the SIMULATED truth, after {summaries.plural(days, 'day')}", rows)
