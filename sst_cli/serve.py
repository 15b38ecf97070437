"""`serve`."""

import os
import signal
from contextlib import chdir, suppress
from typing import Annotated

import typer

from sst_cli import options
from sst_cli.console import reporting, tell
from sst_cli.production import settings_of

# For the runs' processes: our log goes to the UI, and to the terminal.
LOGGING = {
    "PREFECT_LOGGING_EXTRA_LOGGERS": "sstflow",
    "PREFECT_LOGGING_TO_API_WHEN_MISSING_FLOW": "ignore",
    "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "WARNING",
}


def serve(
    context: typer.Context,
    source: options.Source = None,
    archive: options.Archive = None,
    insitu: options.InSitu = None,
    stations: options.Stations = None,
    date_order: options.DateOrder = None,
    host: Annotated[
        str, typer.Option(help="Of the server that it starts. Off loopback it needs a password.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=1, max=65535, help="Of the server that it starts.")] = 4200,
    scheduler: options.Scheduler = None,
    workers: options.Workers = None,
    satellites: options.Satellites = None,
    climatology: options.Climatology = None,
    coefficients: options.Coefficients = None,
    calibration: options.Calibration = None,
    recipe: options.Recipe = None,
    config: options.Config = None,
) -> None:
    """Run daily production on a schedule, and offer reprocessing and reruns in the Prefect UI."""
    for name, value in LOGGING.items():
        os.environ.setdefault(name, value)
    with reporting(), suppress(KeyboardInterrupt):
        from flows.server import prefect_server
        from sst_io.owners import temporary_folder
        from sst_io.store import absolute
        from tasks.plan import check_inputs

        signal.signal(signal.SIGTERM, signal.default_int_handler)
        settings, _ = settings_of(context)
        check_inputs(settings)
        if home := os.environ.get("PREFECT_HOME"):
            os.environ["PREFECT_HOME"] = absolute(home)
        tell("starting Prefect")
        # In an empty folder, no run can import a user's config.py or tasks.py.
        with temporary_folder() as empty, chdir(empty), prefect_server(host, port) as url:
            from flows.serve import serve as serve_deployments

            address = url.rstrip("/").removesuffix("/api")
            serve_deployments(settings, lambda: tell(f"serving {settings.archive}; the UI is at {address}"))
