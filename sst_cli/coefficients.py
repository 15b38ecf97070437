"""`coefficients`: sets of SST equations."""

import uuid
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option, Typer

from config.errors import SettingsError
from sst_cli import options, regional, summaries
from sst_cli.add_event import show_added, user_name
from sst_cli.console import printable, reporting, tell

if TYPE_CHECKING:
    from sst_algorithms.equations import Statistics

app = Typer(
    no_args_is_help=True, rich_markup_mode=None, help="List, fit, simulate, compare and pin sets of SST equations."
)
SOUNDER_FORMS = ("attenuation", "discriminant")
Archive = Annotated[str | None, Option("--archive", metavar="URL", help="The archive of the sets and matchups.")]
SetName = Annotated[str, Argument(metavar="NAME|FILE")]
Satellite = Annotated[str | None, Option("--satellite", metavar="NAME", help="The satellite.")]
First = Annotated[datetime | None, Option("--from", formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="The first day.")]
Last = Annotated[datetime | None, Option("--to", formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="The last day.")]
Truth = Annotated[str | None, Option(metavar="insitu|field|climatology", help="What to take as the true SST.")]


def _yaml(document: dict[str, Any]) -> str:
    import yaml

    return yaml.safe_dump(document, sort_keys=False, default_flow_style=None, width=110)


def _figures(figures: "Statistics") -> str:
    return f"bias {figures.bias_k:+.2f} K, SD {figures.sd_k:.2f} K, sensitivity {figures.sensitivity:.2f}"


@app.command("list")
def list_sets(archive: Archive = None, config: options.Config = None, as_json: options.Json = False) -> None:
    """The packaged sets; and an archive's own, with what its log has put into use."""
    with reporting():
        from config.coefficients import published_sets
        from config.settings import load_settings
        from sst_io.events import read_log
        from tasks.coefficients import fitted_sets
        from tasks.plan import open_archive

        settings, sets, uses = load_settings(config, archive=archive), dict(published_sets()), []
        if settings.archive:
            sets |= fitted_sets(open_archive(settings))
            for event in read_log(open_archive(settings)).standing("modern"):
                if named := event.changes.get("coefficients"):
                    name = named.get("name") if isinstance(named, dict) else named
                    uses.append(
                        {
                            "set": name,
                            "satellite": event.satellite,
                            "from": str(event.effective.date()),
                            "pinned": "pinned" in event.changes,
                            "event": event.id,
                        }
                    )
        if as_json:
            summaries.show_json({"sets": [each.document() for each in sets.values()], "uses": uses})
            return
        for name, each in sets.items():
            fit = each.fit
            made = f"{fit.form}, {fit.matchups:,} matchups of {fit.first_day} to {fit.last_day}" if fit else "published"
            print(printable(f"{name:<28}{made}"))
        for use in uses:
            how = "pinned to" if use["pinned"] else "uses"
            print(
                printable(
                    f"from {use['from']} {use['satellite'] or 'every satellite'} {how} {use['set']} ({use['event']})"
                )
            )


@app.command()
def show(name: SetName, archive: Archive = None, config: options.Config = None, as_json: options.Json = False) -> None:
    """A set's equations, window, counts and statistics, as a file that --coefficients takes."""
    with reporting():
        from config.settings import load_settings
        from tasks.coefficients import find_set

        document = find_set(name, load_settings(config, archive=archive)).document()
        if as_json:
            summaries.show_json(document)
        else:
            print(_yaml(document), end="")


@app.command()
def fit(
    tables: Annotated[list[str] | None, Argument(metavar="[TABLE...]", help="Matchup CSV; else the archive's.")] = None,
    output: Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="Write the set here.")] = None,
    form: Annotated[
        str | None, Option(metavar="NAME", help="nlsst, mcsst, cpsst, attenuation or discriminant.")
    ] = None,
    truth: Truth = None,
    against: Annotated[str | None, Option(metavar="NAME|FILE", help="The set to judge it against.")] = None,
    satellite: Satellite = None,
    archive: Archive = None,
    first: First = None,
    last: Last = None,
    climatology: options.Climatology = None,
    date_order: options.DateOrder = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Fit on the earlier matchups and judge on the later. Nothing goes into use: see pin."""
    with reporting():
        from config.settings import load_settings
        from sst_io.store import replace_file
        from tasks import coefficients

        chosen = {"form": None if form in SOUNDER_FORMS else form, "truth": truth}
        refit = {key: value for key, value in chosen.items() if value}
        settings = load_settings(
            config, date_order=date_order, archive=archive, satellites=satellite, climatology=climatology, refit=refit
        )
        table = coefficients.gather_matchups(tables or [], first and first.date(), last and last.date(), settings)
        if form in SOUNDER_FORMS:
            document = coefficients.fit_sounder_form(table, form, settings)
        else:
            old = coefficients.find_set(against, settings) if against else None
            fitted, verdicts = coefficients.fit_set(table, output.stem if output else "fitted", old, settings)
            document = fitted.document()
            for kind, verdict in verdicts.items():
                figures = verdict.candidate and verdict.candidate.statistics
                held_out = f"; on {figures.held_out} held out, {_figures(figures)}" if figures else ""
                tell(f"{kind.name.lower()}: {verdict.reason}{held_out}")
        if output:
            replace_file(output, _yaml(document).encode())
        if as_json:
            summaries.show_json(document)
        else:
            print(printable(f"wrote {output}") if output else _yaml(document).rstrip())


@app.command()
def compare(
    names: Annotated[list[str], Argument(metavar="NAME|FILE...", help="The sets.")],
    tables: Annotated[
        list[str] | None, Option("--matchups", metavar="TABLE", help="In place of the archive's.")
    ] = None,
    truth: Truth = None,
    satellite: Satellite = None,
    archive: Archive = None,
    first: First = None,
    last: Last = None,
    date_order: options.DateOrder = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """The errors of several sets on the same matchups."""
    with reporting():
        from config.settings import load_settings
        from tasks import coefficients

        settings = load_settings(
            config,
            date_order=date_order,
            archive=archive,
            satellites=satellite,
            refit={"truth": truth} if truth else None,
        )
        sets = [coefficients.find_set(name, settings) for name in names]
        table = coefficients.gather_matchups(tables or [], first and first.date(), last and last.date(), settings)
        results = coefficients.compare_sets(table, sets, settings)
        dependent = [each.name for each in sets if coefficients.seen_by(each, table)]
        if as_json:
            figures = {kind: {name: asdict(own) for name, own in by_set.items()} for kind, by_set in results.items()}
            summaries.show_json({"statistics": figures, "not_independent": dependent})
            return
        for kind, by_set in results.items():
            print(f"{kind}, {next(iter(by_set.values())).held_out:,} matchups")
            print(*(printable(f"  {name:<28}{_figures(own)}") for name, own in by_set.items()), sep="\n")
        for name in dependent:
            print(printable(f"{name} was made from some of these matchups, so its figures are not independent"))


@app.command()
def pin(
    name: Annotated[str | None, Argument(metavar="[NAME|FILE]", help="The set to hold to.")] = None,
    release: Annotated[bool, Option("--release", help="Let the weekly refit decide again.")] = False,
    satellite: Satellite = None,
    archive: Archive = None,
    first: First = None,
    reason: Annotated[str | None, Option(help="Why; it goes into the event.")] = None,
    author: Annotated[str | None, Option(help="By default your user name.")] = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Roll back: hold a satellite to one set, from a day on. By default that is the archive's next day."""
    with reporting():
        from config.settings import load_settings
        from tasks import coefficients
        from tasks.plan import open_archive

        if release == bool(name):
            raise SettingsError("name a set, or give --release")
        stored = open_archive(load_settings(config, archive=archive))
        settings = load_settings(config, archive=archive, satellites=satellite, recipe=stored.existing_recipe())
        chosen = coefficients.find_set(name, settings) if name else None
        fitted_for = chosen.fit.satellite if chosen and chosen.fit else None
        owners = settings.satellites or tuple(filter(None, [fitted_for]))
        if len(owners) != 1:
            raise SettingsError("--satellite: name the one satellite that this is for")
        title = f"{chosen.name} is pinned" if chosen else "The pin is released"
        fields = {"id": f"pin-{uuid.uuid4().hex[:8]}", "title": title, "author": author or user_name()}
        log = coefficients.pin(
            chosen, owners[0], first and first.date(), {**fields, "source": reason or "an operator"}, settings
        )
        show_added(stored, log, settings.recipe, as_json)


app.command()(regional.simulate)
app.command()(regional.cross)
