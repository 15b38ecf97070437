"""A fit as plain tables, for the terminal and for Prefect."""

from collections.abc import Iterator
from typing import NamedTuple

from sst_algorithms.soundings.boxes import SLANT
from sst_algorithms.soundings.fitting import BaseFit
from sst_algorithms.soundings.layers import LAYERS
from sst_io.soundings import Fit

SCORE_COLUMNS = ("layer hPa", "count", "bias K", "+/- K", "rms K", "error:truth", "height rms m", "predictors")


class Table(NamedTuple):
    heading: str
    columns: tuple[str, ...]
    rows: list[list[str]]


def _figure(value: float | None, form: str = ".2f") -> str:
    return "-" if value is None else format(value, form)


def _row(layer: str, base: BaseFit) -> list[str]:
    figures = ["0", *"-----"]
    if s := base.scores.get(layer):
        figures = [str(s.count), f"{s.bias_k:+.2f}", f"{s.bias_error_k:.2f}", f"{s.rms_k:.2f}"]
        figures += [_figure(s.correlation, "+.2f"), _figure(s.height_rms_m, ".0f")]
    return [layer, *figures, " ".join(name for name in base.equations[layer].terms if name != SLANT)]


def fit_heading(fit: Fit) -> str:
    days = f"{fit.first_day} to {fit.last_day}{', SIMULATED' * fit.simulated}"
    return f"{days}: retrieved minus radiosonde at sea, each {fit.period_days} days fitted on those before"


def fit_tables(fit: Fit) -> Iterator[Table]:
    for satellite, by_sky in fit.satellites.items():
        for sky, comparison in by_sky.items():
            bases, kept = comparison.bases, comparison.gain_kept_without_ships
            for name, base in bases.items():
                rows = [_row(layer, base) for layer in base.equations]
                yield Table(f"{satellite}, {sky}, {name} base", SCORE_COLUMNS, rows)
            rows = [
                [
                    layer,
                    *(_figure(base.scores[layer].rms_k if layer in base.scores else None) for base in bases.values()),
                    _figure(kept.get(layer)),
                ]
                for layer in LAYERS
            ]
            columns = ("layer hPa", *bases, "gain kept without ships")
            yield Table(f"{satellite}, {sky}: rms K of each base", columns, rows)
