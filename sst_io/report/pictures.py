"""The report's pictures. Each is small enough to be read on a phone, and its title is left to the page."""

import io
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date, timedelta
from functools import cache

import cmocean
import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, ListedColormap, LogNorm, Normalize
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, DayLocator, date2num
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import EngFormatter, MaxNLocator, NullFormatter
from PIL import Image

from sst_algorithms.arrays import Array
from sst_io.land import land_mask

WIDTH_INCHES, HEIGHT_INCHES, DPI = 5.4, 3.6, 150
INK, COAST_STEP = "#1b2a38", 5
COLOURS = ("#d0641b", "#1f5f9e", "#2e8b6e", "#8d4a9e", "#8a7a1e", "#5a6570")
SCALES = {
    "temperature": cmocean.cm.thermal,
    "difference": cmocean.cm.balance,
    "count": cmocean.cm.dense,
    "age": cmocean.cm.matter,
}
STYLE = {
    "text.parse_math": False,  # names are users' text
    "font.size": 10.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": cycler(color=COLOURS),
    "legend.frameon": False,
    "legend.fontsize": 9.5,
}
LONGEST_NAME = 22


def short(name: str) -> str:
    name = "".join(letter if letter.isprintable() else " " for letter in name)
    return name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…"


class Picture:
    png = b""


@contextmanager
def drawing(picture: Picture) -> Iterator[Axes]:
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the caption has the name in full
        figure = Figure(figsize=(WIDTH_INCHES, HEIGHT_INCHES), dpi=DPI, layout="constrained")
        yield figure.add_subplot()
        figure.savefig(raw := io.BytesIO(), format="rgba")
    size = round(WIDTH_INCHES * DPI), round(HEIGHT_INCHES * DPI)
    image = Image.frombuffer("RGBA", size, raw.getvalue()).convert("RGB")
    image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(png := io.BytesIO(), "png")
    picture.png = png.getvalue()


@cache
def _land() -> Array:
    return np.where(land_mask().thinned(COAST_STEP), np.float32(1), np.float32(np.nan))


def _key(axes: Axes, shown: object, label: str, extend: str = "neither", location: str = "bottom") -> None:
    bar = axes.figure.colorbar(shown, ax=axes, label=label, location=location, aspect=35, extend=extend, pad=0.03)  # type: ignore[arg-type]
    if isinstance(bar.norm, LogNorm):
        bar.formatter, bar.minorformatter = EngFormatter(sep=""), NullFormatter()


def map_png(
    lat_deg: Array,
    lon_deg: Array,
    values: Array,
    scale: str,
    limits: tuple[float, float] | None,
    label: str,
    *,
    contours: bool = False,
) -> bytes:
    """On a regular grid, with coasts. Without limits the scale is logarithmic. White has no value."""
    half_lat, half_lon = (lat_deg[1] - lat_deg[0]) / 2, (lon_deg[1] - lon_deg[0]) / 2
    extent = lon_deg[0] - half_lon, lon_deg[-1] + half_lon, lat_deg[0] - half_lat, lat_deg[-1] + half_lat
    colours: Colormap = SCALES[scale].resampled(41)
    finite = values[np.isfinite(values)]
    norm = Normalize(*limits) if limits else LogNorm(1, max(finite.max(initial=1), 10))
    beyond = (finite < norm.vmin).any(), (finite > norm.vmax).any()
    with drawing(picture := Picture()) as axes:
        image = axes.imshow(values, colours, norm, origin="lower", extent=extent, interpolation="nearest")
        if contours and len(finite) > 100:
            axes.contour(lon_deg, lat_deg, values, np.arange(0, 31, 5), colors="white", linewidths=0.4)
        for west in (-180, 180) if extent[1] > 181 else (-180,):
            ground = {"origin": "lower", "extent": (west, west + 360, -90, 90), "interpolation": "nearest", "zorder": 3}
            axes.imshow(_land(), ListedColormap(["#a9a69f"]), **ground)  # type: ignore[arg-type]
        axes.set(xlim=extent[:2], ylim=extent[2:], xlabel="longitude (°E)", ylabel="latitude (°N)")
        axes.spines[:].set_visible(True)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(7, steps=[1, 3, 6, 10]))
        _key(axes, image, label, ("neither", "min", "max", "both")[beyond[0] + 2 * beyond[1]])
    return picture.png


def histogram_png(centres_k: Array, counts: Array, cut_k: float) -> bytes:
    step_k = centres_k[1] - centres_k[0]
    with drawing(picture := Picture()) as axes:
        axes.stairs(
            100 * counts / counts.sum(),
            np.append(centres_k, centres_k[-1] + step_k) - step_k / 2,
            fill=True,
            color=COLOURS[1],
        )
        axes.vlines([-cut_k, cut_k], 0, 1, INK, "dotted", transform=axes.get_xaxis_transform())
        axes.set(xlabel="raw anomaly (K)", ylabel=f"observations in each {step_k:g} K (%)")
    return picture.png


def scatter_png(
    x: Array, y: Array, x_label: str, y_label: str, *, diagonal: bool = False, log_x: bool = False
) -> bytes:
    """As a density, so that a million points look no worse than a hundred."""
    reach = max(np.ceil(np.percentile(np.abs([x, y] if diagonal else y), 99.7)), 1)
    x_edges = np.linspace(*((-reach, reach) if diagonal else (x.min() - 0.5, x.max() + 0.5)), 61)
    x_edges = np.geomspace(0.9, max(x.max(), 9) * 1.1, 41) if log_x else x_edges
    counts, _, y_edges = np.histogram2d(x, y.clip(-reach, reach), [x_edges, np.linspace(-reach, reach, 61)])
    colours = ListedColormap(SCALES["count"](np.linspace(0.2, 1, 40)))
    with drawing(picture := Picture()) as axes:
        mesh = axes.pcolormesh(x_edges, y_edges, counts.T, cmap=colours, norm=LogNorm(1, max(counts.max(), 10)))
        axes.axline((0, 0), slope=1, color=INK, linewidth=0.7) if diagonal else axes.axhline(
            0, color=INK, linewidth=0.7
        )
        axes.set(
            xlabel=x_label, ylabel=y_label, xscale="log" if log_x else "linear", aspect="equal" if diagonal else "auto"
        )
        if log_x:
            axes.xaxis.set(major_formatter=EngFormatter(sep=""), minor_formatter=NullFormatter())
        _key(axes, mesh, "points in a bin (count)", location="right")
    return picture.png


Series = Mapping[str, tuple[Sequence[object] | Array, Sequence[float] | Array, Sequence[float] | Array | None]]


def _plot(axes: Axes, series: Series, y_label: str) -> None:
    """Each is x, y, and a spread that is drawn as a band."""
    for name, (x, y, spread) in series.items():
        (line,) = axes.plot(np.asarray(x), y, marker="o", markersize=3.5, label=name)
        if spread is not None and len(y) > 1:
            axes.fill_between(
                np.asarray(x),
                np.subtract(y, spread),
                np.add(y, spread),
                color=line.get_color(),
                alpha=0.16,
                linewidth=0,
            )
        elif spread is not None:
            axes.errorbar(np.asarray(x), y, spread, color=line.get_color(), capsize=4)
    axes.axhline(0, color=INK, linewidth=0.7)
    axes.set(ylabel=y_label)
    axes.figure.legend(loc="outside lower center", ncols=min(len(series), 3 if max(map(len, series)) < 16 else 2))


def lines_png(series: Series, x_label: str, y_label: str) -> bytes:
    with drawing(picture := Picture()) as axes:
        _plot(axes, series, y_label)
        axes.set(xlabel=x_label)
    return picture.png


def days_png(series: Series, y_label: str, first: date, last: date, marks: Mapping[date, str]) -> bytes:
    """`marks` are drawn between the day and the one before it."""
    with drawing(picture := Picture()) as axes:
        _plot(axes, series, y_label)
        start, end = (np.datetime64(day, "h") for day in (first, last))
        margin = np.timedelta64(timedelta(hours=15))
        locator = DayLocator() if (last - first).days < 7 else AutoDateLocator()
        axes.set(xlim=(start - margin, end + margin), xlabel="day (UTC)")
        axes.xaxis.set(major_locator=locator, major_formatter=ConciseDateFormatter(locator))
        for day, label in marks.items():
            place = date2num(day) - 0.5
            axes.axvline(place, color=INK, linewidth=0.8, linestyle="dotted")
            axes.text(place, 1.01, label, transform=axes.get_xaxis_transform(), ha="center", fontsize=9)
    return picture.png


def bars_png(values: Mapping[str, float], x_label: str) -> bytes:
    with drawing(picture := Picture()) as axes:
        bars = axes.barh(
            range(len(values)), list(values.values()), color=COLOURS[1], tick_label=list(map(short, values))
        )
        axes.bar_label(bars, fmt="%.3g" if max(values.values()) > 3 else "%.2f", padding=3)
        axes.invert_yaxis()
        axes.margins(x=0.14)
        axes.set(xlabel=x_label)
    return picture.png
