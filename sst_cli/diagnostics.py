"""`diagnostics`: the SR/VTPR method, the response of a set to cloud, and the noise experiment."""

import math
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, BadParameter, Option, Typer

from sst_cli import options, summaries
from sst_cli.coefficients import Truth
from sst_cli.console import printable, reporting, tell

if TYPE_CHECKING:
    from config.settings import Settings
    from sst_algorithms.arrays import Array

app = Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    help="How equations answer to cloud and noise; the SR/VTPR method of 1976.",
)


def _positive(value: float | None) -> float | None:
    if value is not None and not 0 < value < math.inf:
        raise BadParameter("it must be a number above 0")
    return value


Table = Annotated[
    str, Argument(metavar="TABLE", help="CSV of SR/VTPR temperatures or AVHRR matchups, cloudy ones too.")
]
Equations = Annotated[
    list[str] | None,
    Option("--equation", metavar="NAME|FILE", help="A VTPR correction or a set of SST equations. Can be repeated."),
]
Discriminants = Annotated[
    list[str] | None,
    Option("--discriminant", metavar="NAME|FILE", help="A VTPR or a fitted HIRS discriminant. Can be repeated."),
]
Refit = Annotated[bool, Option("--refit", help="Fit the SR/VTPR forms anew to the table's clear rows.")]
Threshold = Annotated[
    float | None,
    Option(metavar="D", callback=_positive, help="SR/VTPR: clear is uniform with a discriminant of at least this."),
]


def _settings(config: Path | None, truth: str | None = None, **flags: Any) -> "Settings":
    from config.settings import load_settings

    return load_settings(config, refit={"truth": truth} if truth else None, **flags)


def _show_columns(columns: "dict[str, Array]", as_json: bool) -> None:
    from sst_io.tables import csv_text

    if not as_json:
        print(csv_text(columns), end="")
        return
    cells = ([None if cell != cell else cell for cell in values.tolist()] for values in columns.values())
    summaries.show_json([dict(zip(columns, row, strict=True)) for row in zip(*cells, strict=True)])


def _figure(value: float | None, form: str, width: int) -> str:
    return ("-" if value is None else format(value, form)).rjust(width)


@app.command()
def sets(as_json: options.Json = False) -> None:
    """The SR/VTPR discriminants and corrections, with the figures of Walton 1987, tables 1 and 2."""
    with reporting():
        from config.diagnostics import vtpr

        if as_json:
            summaries.show_json(vtpr().model_dump(mode="json", exclude_none=True))
            return
        for title, factor, digits, forms in (
            ("discriminant", "beta", (".5f", ".5f", ".1f", ".1f"), vtpr().discriminants),
            ("equation", "gamma", (".2f", ".2f", ".1f", "+.2f"), vtpr().corrections),
        ):
            print(f"{title:<13}{'columns':<25}{'clear':>9}{'cloudy':>9}{'ratio':>7}{factor:>7}")
            for name, form in forms.items():
                figures = asdict(form.published).values() if form.published else [None] * 4
                shown = "".join(map(_figure, figures, digits, (9, 9, 7, 7)))
                print(f"{name:<13}{' '.join(sorted(form.columns)):<25}{shown}  {form.note or ''}".rstrip())


@app.command()
def histogram(
    table: Annotated[str, Argument(metavar="TABLE", help="CSV of samples: id, sr, and perhaps count.")],
    noise_k: Annotated[
        float | None,
        Option("--noise", metavar="K", callback=_positive, help="The samples' noise; by default the SR's."),
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Each block's clear brightness temperature, from the warm side of its histogram."""
    with reporting():
        from tasks.vtpr import histogram_estimates

        _show_columns(histogram_estimates(table, noise_k), as_json)


@app.command("vtpr")
def retrieve_vtpr(
    table: Annotated[str, Argument(metavar="TABLE", help="CSV with v4 to v8, sr, climatology and zenith.")],
    equation: Annotated[str | None, Option(metavar="NAME", help="The correction; by default 9-7*.")] = None,
    discriminant: Annotated[str | None, Option(metavar="NAME", help="To print, and for --threshold.")] = None,
    threshold: Threshold = None,
    samples: Annotated[str | None, Option(metavar="TABLE", help="Take sr from these blocks, by id.")] = None,
    climatology: options.Climatology = None,
    date_order: options.DateOrder = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Cloud tests and SST for each row, by the SR/VTPR method."""
    with reporting():
        from tasks.vtpr import retrieve

        settings = _settings(config, climatology=climatology, date_order=date_order)
        _show_columns(retrieve(table, equation, discriminant, threshold, samples, settings), as_json)


@app.command()
def residuals(
    table: Table,
    equations: Equations = None,
    discriminants: Discriminants = None,
    refit: Refit = False,
    threshold: Threshold = None,
    truth: Truth = None,
    archive: options.Archive = None,
    climatology: options.Climatology = None,
    date_order: options.DateOrder = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Mean square residuals of clear and cloudy rows, their ratio, and beta or gamma."""
    with reporting():
        from tasks.diagnosed import Classed
        from tasks.diagnostics import residual_tables

        settings = _settings(config, truth, archive=archive, climatology=climatology, date_order=date_order)
        classed = Classed(table, settings, threshold=threshold, refit=refit)
        result = residual_tables(classed, discriminants or [], equations or [])
        if as_json:
            summaries.show_json(result)
            return
        print(f"Classed by {result['classifier']}. Beta and gamma refer to the {result['reference_surface']}.")
        for key, factor, unit, form in (("discriminants", "beta", "", ".5f"), ("equations", "gamma", " K2", ".3f")):
            if rows := result[key]:
                width = max(len(key), *(len(row["name"]) for row in rows))
                headings = "clear rows", "cloudy rows", f"clear{unit}", f"cloudy{unit}", "ratio", factor
                print(f"\n{key[:-1]:<{width}}" + "".join(f"{heading:>12}" for heading in headings))
                forms = {"clear_rows": ",", "cloudy_rows": ",", "clear": form, "cloudy": form, "ratio": ".1f"}
                for row in rows:
                    figures = "".join(_figure(row[k], f, 12) for k, f in (forms | {factor: ".2f"}).items())
                    fitted = "".join(f" {value:+.5g}" for value in row.get("coefficients", ()))
                    print(printable(f"{row['name']:<{width}}{figures} {fitted}".rstrip()))


@app.command()
def curve(
    table: Table,
    equations: Equations = None,
    discriminants: Discriminants = None,
    uniform: Annotated[bool, Option("--uniform", help="Only rows that pass the uniformity test.")] = False,
    plot: Annotated[Path | None, Option(metavar="FILE", dir_okay=False, help="Draw it too, as PNG.")] = None,
    refit: Refit = False,
    truth: Truth = None,
    archive: options.Archive = None,
    climatology: options.Climatology = None,
    date_order: options.DateOrder = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """The SST's scatter against the share of rows accepted, as a discriminant's threshold rises."""
    with reporting():
        import numpy as np

        from sst_io.store import replace_file
        from tasks.diagnosed import Classed
        from tasks.diagnostics import curves

        settings = _settings(config, truth, archive=archive, climatology=climatology, date_order=date_order)
        found = curves(
            Classed(table, settings, refit=refit), discriminants or [], equations or [], only_uniform=uniform
        )
        if plot:
            from sst_io.report.curves import curves_png

            replace_file(plot, curves_png({printable(", ".join(pair)): points for pair, points in found.items()}))
            tell(f"wrote {plot}")
        rows = [
            {"discriminant": ranking, "equation": equation, **{key: round(v, 5) for key, v in asdict(point).items()}}
            for (ranking, equation), points in found.items()
            for point in points
        ]
        _show_columns({key: np.array([row[key] for row in rows]) for key in rows[0]}, as_json)


@app.command()
def noise(
    table: Annotated[
        str | None,
        Argument(metavar="[TABLE]", help="As coefficients simulate saves it; by default from our simple model."),
    ] = None,
    published: Annotated[bool, Option("--published", help="Walton's coefficients, in place of a fit.")] = False,
    nadir: Annotated[bool, Option("--nadir", help="Use only the table's rows at nadir.")] = False,
    snr_37: Annotated[
        float | None, Option("--snr-37", metavar="N", callback=_positive, help="Signal to noise at 3.7 um; 20.")
    ] = None,
    snr_11: Annotated[
        float | None, Option("--snr-11", metavar="N", callback=_positive, help="The same at 11 and 12 um; 200.")
    ] = None,
    satellite: Annotated[str | None, Option(metavar="NAME", help="Whose wavenumbers; by default NOAA-7.")] = None,
    seed: Annotated[int, Option(min=0, help="Of the noise, and of our own profiles.")] = 0,
    as_json: options.Json = False,
) -> None:
    """Does CPSST resist noise better than MCSST? The experiment of Walton 1988, beside his table 1."""
    with reporting():
        from tasks.noise import run_experiment

        ratios = {3: snr_37, 4: snr_11, 5: snr_11}
        result = run_experiment(
            table, satellite=satellite, published=published, only_nadir=nadir, seed=seed, signal_to_noise=ratios
        )
        if as_json:
            summaries.show_json(result)
            return
        used = result["signal_to_noise"]
        print(printable(f"{result['profiles']:,} scenes from {result['source']}"))
        print(f"{result['coefficients']} coefficients; signal to noise {used[3]:g} at 3.7 um, {used[4]:g} at 11 and 12")
        print(f"\n{'rms error, K':<14}{'noise free':>12}{'noisy':>8}{'Walton: noise free':>22}{'noisy':>8}")
        for row in result["rms_k"]:
            own, his = f"{row['noise_free']:12.3f}{row['noisy']:8.2f}", f"{row['walton_noise_free']:22.3f}"
            print(f"{row['window']:<7}{row['form'].upper():<7}{own}{his}{row['walton_noisy']:8.2f}")
        print()
        if (weight := result["blend_split_weight"]) is not None:
            print(f"the blend is {weight:.2f} split and {1 - weight:.2f} dual")
        for window, better in result["cpsst_better"].items():
            verdict = "better than MCSST, as Walton found" if better else "no better than MCSST, unlike Walton's result"
            won = f"it wins {result['draws_won_by_cpsst'][window]} of {result['draws']} draws"
            print(f"{window}: with noise CPSST is {verdict}; {won}")
