"""`soundings collocate`, `fit` and `retrieve`."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option, Typer

from config.errors import SettingsError, SstflowError
from sst_cli import options, summaries
from sst_cli.console import printable, reporting

if TYPE_CHECKING:
    from config.settings import Settings
    from tasks.soundings.inputs import Remarks

app = Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    help="Air temperatures over the sea from MSU and HIRS: collocate with radiosondes, fit, then retrieve.",
)
Source = Annotated[str | None, Option(metavar="URL", help="MSU and HIRS Level 1b: a folder or s3:// prefix.")]
Archive = Annotated[str | None, Option(metavar="URL", help="The archive whose daily fields give the SST.")]
Sst = Annotated[
    str | None, Option(metavar="FILE|climatology", help="A netCDF field or the climatology, in place of the archive's.")
]


def _settings(config: Path | None, own: dict[str, Any], **flags: Any) -> "Settings":
    from config.settings import load_settings

    return load_settings(config, **flags, soundings={key: value for key, value in own.items() if value is not None})


def _counts(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{name} {count:,}" for name, count in counts.items())


def _remark_rows(remarks: "Remarks") -> list[tuple[str, str]]:
    rows = summaries.shortened([("left out", f"{url}: {reason}") for url, reason in remarks.left_out.items()])
    return rows + summaries.shortened([("note", note) for note in remarks.notes])


@app.command()
def collocate(
    source: Source = None,
    radiosondes: Annotated[str | None, Option(metavar="URL", help="IGRA 2 file, folder or s3:// prefix.")] = None,
    archive: Archive = None,
    sst: Sst = None,
    first: options.MaybeFirst = None,
    last: options.MaybeLast = None,
    output: Annotated[
        Path, Option("--output", "-o", metavar="FILE", dir_okay=False, help="The table to write.")
    ] = Path("collocations.csv"),
    satellites: options.Satellites = None,
    climatology: options.Climatology = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Pair each pass of MSU and HIRS with the radiosondes under it; by default on all the source's days."""
    with reporting():
        from collections import Counter

        from sst_io.soundings import collocations_csv
        from sst_io.store import replace_file
        from tasks.soundings.collocate import collocate_days
        from tasks.soundings.fit import skies
        from tasks.soundings.inputs import Inputs, Remarks

        own, remarks = {"source": source, "radiosondes": radiosondes, "sst": sst}, Remarks()
        settings = _settings(config, own, archive=archive, satellites=satellites or None, climatology=climatology)
        inputs = Inputs(*options.days_between(first, last), settings, remarks)
        inputs.check_days()
        table, lost = collocate_days(inputs.days, inputs)
        if count := len(table.time_ms):
            replace_file(output, collocations_csv(table))
        by_sky: dict[str, int] = {sky: int(rows.sum()) for sky, rows in skies(table, settings.soundings.fit).items()}
        by_sky["indeterminate"] = count - sum(by_sky.values())
        sites, simulated = Counter(table.site.tolist()), bool(table.simulated.any())
        if as_json:
            found = {"collocations": count, "skies": by_sky, "sites": sites, "lost": lost, "simulated": simulated}
            summaries.show_json({**found, **vars(remarks), "output": str(output) if count else None})
        else:
            rows = [("skies", _counts(by_sky)), ("sites", _counts(sites)), ("wrote", str(output))] * bool(count)
            rows += [("passes lost", f"{number:,}: {reason}") for reason, number in lost.most_common()]
            heading = f"{inputs.days[0]} to {inputs.days[-1]}: {summaries.plural(count, 'collocation')}"
            summaries.show(heading + ", SIMULATED" * simulated, rows + _remark_rows(remarks))
        if not count:
            raise SstflowError("no pass gave a collocation, so nothing is written")


@app.command()
def fit(
    tables: Annotated[list[str], Argument(metavar="TABLE...", help="Collocations: CSV files or folders of them.")],
    output: Annotated[
        Path, Option("--output", "-o", metavar="FILE", dir_okay=False, help="The equations and their scores.")
    ] = Path("soundings.json"),
    period_days: Annotated[int | None, Option(min=1, help="Days that each set is fitted on; by default 14.")] = None,
    south: Annotated[float | None, Option(metavar="DEGREES", help="Use no station south of this.")] = None,
    north: Annotated[float | None, Option(metavar="DEGREES", help="Use no station north of this.")] = None,
    satellites: options.Satellites = None,
    date_order: options.DateOrder = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Fit seven layers' temperatures, and compare the bases: maritime, no-ships, no-sst and continental."""
    with reporting():
        from sst_io.store import replace_file
        from tasks.soundings.fit import fit_table, read_tables
        from tasks.soundings.inputs import Remarks
        from tasks.soundings.report import fit_heading, fit_tables

        flags, remarks = {"period_days": period_days, "south_deg": south, "north_deg": north}, Remarks()
        limits = {key: value for key, value in flags.items() if value is not None}
        settings = _settings(config, {"fit": limits}, satellites=satellites or None, date_order=date_order)
        fitted = fit_table(read_tables(tables, settings, remarks), settings)
        replace_file(output, fitted.model_dump_json(indent=1).encode())
        remarks.notes += fitted.notes
        if as_json:
            summaries.show_json({**fitted.model_dump(mode="json"), **vars(remarks), "output": str(output)})
            return
        summaries.show(fit_heading(fitted), [("wrote", str(output)), *_remark_rows(remarks)])
        for heading, columns, rows in fit_tables(fitted):
            print(f"\n{printable(heading)}")
            widths = [max(map(len, cells)) for cells in zip(columns, *rows, strict=True)]
            for *cells, words in (columns, *rows):
                print("", *(cell.rjust(width) for cell, width in zip(cells, widths, strict=False)), words, sep="  ")


@app.command()
def retrieve(
    output: options.OutputFolder,
    source: Source = None,
    coefficients: Annotated[
        str | None, Option(metavar="FILE", help="From `soundings fit`; by default the archive's, of the first day.")
    ] = None,
    base: Annotated[str, Option(metavar="NAME", help="maritime, no-ships, no-sst or continental.")] = "maritime",
    archive: Archive = None,
    sst: Sst = None,
    first: options.MaybeFirst = None,
    last: options.MaybeLast = None,
    satellites: options.Satellites = None,
    climatology: options.Climatology = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Write layer temperatures and heights for the MSU spots at sea: a CSV file for each day and satellite."""
    with reporting():
        from sst_algorithms.soundings.fitting import BASES
        from sst_io.soundings import read_fit
        from sst_io.store import read_file, replace_file
        from tasks.soundings.inputs import Inputs, Remarks
        from tasks.soundings.retrieve import retrieve_days
        from tasks.soundings.weekly import archived_fit

        if base not in BASES:
            raise SettingsError(f"--base must be one of {', '.join(BASES)}")
        own, remarks, days = {"source": source, "sst": sst}, Remarks(), list[dict[str, Any]]()
        settings = _settings(config, own, archive=archive, satellites=satellites or None, climatology=climatology)
        if not (coefficients or settings.archive):
            raise SettingsError("no equations: give --coefficients FILE, which `sstflow soundings fit` writes")
        inputs = Inputs(*options.days_between(first, last), settings, remarks)
        inputs.check_days()
        url, rows = coefficients or archived_fit(str(settings.archive), inputs.days[0]), []
        for each in retrieve_days(inputs, read_fit(url, read_file(url)), base):
            path = output / f"soundings-{each.day}-{each.satellite}.csv"
            if each.count:
                replace_file(path, each.csv)
            found = {"date": str(each.day), "satellite": each.satellite, "soundings": each.count, "lost": each.lost}
            days.append({**found, "simulated": each.simulated, "output": str(path) if each.count else None})
            text = f"{each.satellite}, {summaries.plural(each.count, 'sounding')}{', SIMULATED' * each.simulated}"
            text += f" in {path}" * bool(each.count) + f"; boxes lost: {_counts(each.lost)}" * bool(each.lost)
            rows.append((str(each.day), text))
        if as_json:
            summaries.show_json({"coefficients": url, "base": base, "days": days, **vars(remarks)})
        else:
            summaries.show(f"the {base} equations of {url}", rows + _remark_rows(remarks))
        if not any(day["soundings"] for day in days):
            raise SstflowError("no sounding was retrieved, so nothing is written")
