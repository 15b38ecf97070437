"""The commands. Each imports its work only when it runs, so that --help is quick."""

from typing import Annotated

import typer

from sst_cli import (
    coefficients,
    diagnostics,
    events,
    explain,
    insitu,
    production,
    serve,
    simulation,
    soundings,
    upkeep,
    validation,
)

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"sstflow {version('sstflow')}")
        raise typer.Exit


@app.callback()
def _sstflow(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Print the version.")] = False,
) -> None:
    """Sea surface temperature from NOAA polar-orbiter Level 1b. New here? Try: sstflow demo"""


for command in (
    simulation.demo,
    production.run,
    production.reprocess,
    serve.serve,
    upkeep.status,
    upkeep.verify,
    explain.explain,
    upkeep.prune,
    validation.report,
    validation.validate,
    production.retrieve,
    production.calibrate,
    insitu.insitu,
    simulation.simulate,
):
    app.command()(command)
app.add_typer(events.app, name="events")
app.add_typer(coefficients.app, name="coefficients")
app.add_typer(diagnostics.app, name="diagnostics")
app.add_typer(soundings.app, name="soundings")
