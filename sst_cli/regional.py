"""`coefficients simulate` and `coefficients cross`: sets for seas that have no buoys."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from config.errors import SettingsError
from sst_cli import options, summaries
from sst_cli.console import printable, reporting

if TYPE_CHECKING:
    from config.regional import Assumptions
    from sst_algorithms.regional import Spread
    from tasks.regional import Derived, Errors

GLOBAL_SETS = ("minnett-1990-mcsst", "minnett-1990-ral")
Noise = Annotated[float | None, Option("--noise", metavar="K", help="Noise of each channel; 0.02 by default.")]
Against = Annotated[
    list[str] | None,
    Option(metavar="NAME|FILE", help="Another set to try, in place of Minnett's two global ones. Can be repeated."),
]


def _numbers(flag: str, text: str | None) -> list[float]:
    try:
        return [float(part) for part in text.split(",")] if text is not None else []
    except ValueError:
        raise SettingsError(f"{flag}: {text} is not numbers with commas between them") from None


def _cell(spread: "Spread | None", with_sd: bool = True) -> str:
    if spread is None:
        return "no SST"
    return f"{round(spread.mean_k, 2) + 0:+.2f}" + f" +- {spread.sd_k:.2f}" * with_sd


def _table(title: str, rows: Mapping[str, Mapping[float, str]], *subtitles: str) -> None:
    """A column for each secant."""
    lines = {"secant": {secant: f"{secant:.2f}" for secant in next(iter(rows.values()))}, **rows}
    width = max(map(len, lines))
    print(*map(printable, (title, *subtitles)), sep="\n")
    for name, cells in lines.items():
        print(printable(f"  {name:<{width}}" + "".join(f"{cell:>16}" for cell in cells.values())))
    print()


def _error_table(title: str, errors: Mapping[str, "Errors"]) -> None:
    _table(title, {name: {secant: _cell(each) for secant, each in own.items()} for name, own in errors.items()})


def _beside_table_4(derived: "Derived", air: dict[str, float] | None, assumed: "Assumptions") -> None:
    rows = {
        f"{month}, {channel.upper()}": {s: f"{own_k[s]:+.2f}" if s in own_k else "-" for s in derived.scenes}
        for month, channels in derived.minus_table_4_k.items()
        for channel, own_k in channels.items()
    }
    airs = {f"his {month}": vars(his) for month, his in assumed.table_4.items()} | ({"these": air} if air else {})
    told = "; ".join(f"{name} {a['air_c']:.1f} C, {a['water_kg_per_m2']:.1f} kg/m2" for name, a in airs.items())
    _table("Those minus Minnett's table 4, K. It is of NOAA-9, and compares only under like air:", rows, told)


def _show(derived: "Derived", air: dict[str, float] | None, assumed: "Assumptions") -> None:
    equation = derived.coefficients.split_window_day
    assert equation
    parts = dict(zip(equation.secants, (equation, *equation.nodes), strict=True))
    deficits = {
        f"{name.upper()} - SST": {secant: _cell(own[name]) for secant, own in derived.deficits.items()}
        for name in ("t4", "t5")
    }
    _table("Simulated deficits, K", {"scenes": {secant: f"{n:,}" for secant, n in derived.scenes.items()}, **deficits})
    _beside_table_4(derived, air, assumed)
    slopes = {f"a{n}": {secant: f"{part.terms[f't{n}']:.3f}" for secant, part in parts.items()} for n in (4, 5)}
    constants = {secant: f"{part.constant:.3f}" for secant, part in parts.items()}
    _table("SST = a0 + a4 T4 + a5 T5, in Celsius", {"a0": constants, **slopes})
    _error_table("Error of each set on these scenes, K; the first was fitted to them", derived.errors)
    wrong = {
        f"coefficients of {used:.2f}": {secant: _cell(own[used], False) for secant, own in derived.wrong_zenith.items()}
        for used in parts
    }
    _table("Mean error from the wrong zenith angle, K", wrong)


def simulate(
    profiles: Annotated[
        list[str] | None,
        Argument(metavar="[PROFILES...]", help="Files or folders: IGRA 2, CSV, or ECMWF's diverse set."),
    ] = None,
    output: Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="Write the set here.")] = None,
    response: Annotated[
        list[str] | None, Option(metavar="FILE", help="Response functions of channels 4, 5 and perhaps 3; repeat it.")
    ] = None,
    satellite: Annotated[str | None, Option(metavar="NAME", help="The satellite that the set is for.")] = None,
    region: Annotated[str | None, Option(metavar="S,N,W,E", help="Use only the profiles in this box.")] = None,
    months: Annotated[str | None, Option(metavar="M,M", help="Use only those of these months, 1 to 12.")] = None,
    most: Annotated[int | None, Option(min=5, metavar="N", help="Use no more profiles than this.")] = None,
    air_sea: Annotated[
        str | None, Option(metavar="K,K", help="Air minus sea under each profile; by default Minnett's table 2.")
    ] = None,
    sst: Annotated[str | None, Option(metavar="C,C", help="The same seas under every profile, as in winter.")] = None,
    visibility: Annotated[float | None, Option(metavar="KM", help="Sets the aerosol; 50 by default.")] = None,
    noise: Noise = None,
    temperatures: Annotated[
        str | None, Option(metavar="TABLE", help="From your own model, in place of profiles and LOWTRAN.")
    ] = None,
    save_temperatures: Annotated[
        Path | None, Option(metavar="FILE", help="Write the temperatures, for cross and diagnostics noise.")
    ] = None,
    against: Against = None,
    date_order: options.DateOrder = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Derive a regional split window from simulated temperatures, where there are no buoys."""
    with reporting():
        import yaml

        from config.coefficients import load_coefficients
        from config.documents import validate
        from config.regional import assumptions
        from config.settings import load_settings
        from sst_io.store import replace_file
        from tasks import profiles as simulation
        from tasks import regional

        if bool(profiles) == bool(temperatures):
            raise SettingsError("name files of profiles, or give --temperatures; one of the two")
        for_profiles = response, region, months, most, air_sea, sst, visibility
        if temperatures and any(each is not None for each in for_profiles):
            raise SettingsError(
                "--response, --region, --months, --most, --air-sea, --sst and --visibility are for profiles"
            )
        settings = load_settings(config, date_order=date_order, satellites=satellite)
        assumed = assumptions(noise_k=noise, visibility_km=visibility)
        others = [load_coefficients(name) for name in against or GLOBAL_SETS]
        if temperatures:
            scenes, origin, air = regional.read_scenes(temperatures), temperatures, None
        else:
            if region is not None and len(_numbers("--region", region)) != 4:
                raise SettingsError("--region: give south, north, west and east, as in 58,80,-40,20")
            flags = {
                "region": _numbers("--region", region) or None,
                "months": _numbers("--months", months),
                "most": most,
                "sst_c": _numbers("--sst", sst),
                "air_minus_sea_k": _numbers("--air-sea", air_sea),
            }
            choice = validate(simulation.Choice, flags, "the flags")
            responses = simulation.read_responses(response or [], assumed)
            chosen = simulation.choose_profiles(profiles or [], choice, assumed, settings.date_order)
            scenes = simulation.simulate_scenes(chosen, responses, choice, assumed, settings.worker_count())
            air = simulation.mean_air(chosen)
            told = "".join(f", {key} {value}" for key, value in choice.model_dump(exclude_defaults=True).items())
            origin = f"LOWTRAN 7 on {len(chosen)} profiles, visibility {assumed.visibility_km:g} km{told}"
        owner = settings.satellites[0] if satellite else None
        derived = regional.derive(output.stem if output else "simulated", origin, scenes, owner, others, assumed)
        document = derived.coefficients.document()
        if save_temperatures:
            replace_file(save_temperatures, regional.scenes_csv(scenes))
        if output:
            replace_file(output, yaml.safe_dump(document, sort_keys=False, default_flow_style=None).encode())
        if as_json:
            summaries.show_json(asdict(derived) | {"coefficients": document, "air": air})
            return
        _show(derived, air, assumed)
        print(printable(f"wrote {output}") if output else "no set was written: name its file with -o")


def cross(
    tables: Annotated[
        list[str], Argument(metavar="TABLE...", help="Simulated temperatures of other seasons, regions or satellites.")
    ],
    against: Against = None,
    noise: Noise = None,
    as_json: options.Json = False,
) -> None:
    """The errors from the wrong season, region or satellite: each table's set applied to every table."""
    with reporting():
        from config.coefficients import load_coefficients
        from config.regional import assumptions
        from tasks.regional import cross_apply

        others = [load_coefficients(name) for name in against or GLOBAL_SETS]
        results = cross_apply(tables, others, assumptions(noise_k=noise))
        if as_json:
            summaries.show_json(
                {
                    table: {name: {s: e and asdict(e) for s, e in own.items()} for name, own in errors.items()}
                    for table, errors in results.items()
                }
            )
            return
        for table, errors in results.items():
            _error_table(f"Error of each set on the simulated scenes of {table}, K", errors)
