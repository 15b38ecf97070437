"""Maps of the field."""

import io

import cmocean
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, ListedColormap
from matplotlib.figure import Figure

from sst_algorithms.arrays import ZERO_CELSIUS_K, Array
from sst_algorithms.field import Field
from sst_algorithms.flags import Origin
from sst_algorithms.surface import LandMask

COAST_STEP = 2


def _map(
    axes: Axes, field: Field, values: Array, land: LandMask, colours: Colormap, limits: tuple[float, float], unit: str
) -> None:
    axes.set_facecolor("0.9")
    mesh = axes.pcolormesh(field.lon_deg, field.lat_deg, values, cmap=colours, vmin=limits[0], vmax=limits[1])
    ground = np.where(land.thinned(COAST_STEP), 1.0, np.nan)
    axes.imshow(ground, ListedColormap(["0.62"]), origin="lower", extent=(-180, 180, -90, 90), zorder=2)
    axes.set(xlabel="longitude (°E)", ylabel="latitude (°N)", xticks=range(-180, 181, 60), yticks=range(-90, 91, 30))
    axes.set(xlim=(-180, 180), ylim=(-90, 90))
    axes.figure.colorbar(mesh, label=unit, shrink=0.85, extend="both")


def field_against_truth_png(field: Field, truth_k: Array, normal_k: Array, land: LandMask, title: str) -> bytes:
    """The field, the anomaly that it found, the true anomaly, and its error."""
    figure = Figure(figsize=(14, 7.4), layout="constrained")
    figure.suptitle(title, fontweight="bold")
    panels = (
        ("Analysed SST", field.sst_k - ZERO_CELSIUS_K, cmocean.cm.thermal, (-2, 31), "°C"),
        ("Error: analysed minus true", field.sst_k - truth_k, cmocean.cm.balance, (-3, 3), "K"),
        ("Analysed minus climatology", field.sst_k - normal_k, cmocean.cm.balance, (-3, 3), "K"),
        ("True minus climatology", truth_k - normal_k, cmocean.cm.balance, (-3, 3), "K"),
    )
    for place, (name, values, colours, limits, unit) in enumerate(panels, start=1):
        _map(figure.add_subplot(2, 2, place, title=name), field, values, land, colours, limits, unit)
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=100)
    return picture.getvalue()


def field_png(field: Field, title: str) -> bytes:
    """The field beside the age of its values, over its own region. Small, since it goes into Prefect's database."""
    figure = Figure(figsize=(10, 4.0))
    figure.subplots_adjust(left=0.06, right=0.98, bottom=0.1, top=0.86, wspace=0.16)
    figure.suptitle(title, fontweight="bold")
    half_deg, land = (field.lat_deg[1] - field.lat_deg[0]) / 2, field.origin == Origin.LAND
    west, south = field.lon_deg[0] - half_deg, field.lat_deg[0] - half_deg
    extent = west, west + 2 * half_deg * len(field.lon_deg), south, field.lat_deg[-1] + half_deg
    age_days = np.where(field.origin >= Origin.CARRIED_FORWARD, field.age_days, np.nan)
    panels = (
        (field.sst_k - ZERO_CELSIUS_K, cmocean.cm.thermal, (-2, 31), "analysed SST (°C)"),
        (age_days, cmocean.cm.haline_r, (0, 10), "days since observed (white: never)"),
    )
    for axes, (values, colours, (low, high), label) in zip(figure.subplots(1, 2), panels, strict=True):
        shown = {"origin": "lower", "extent": extent, "interpolation": "nearest"}
        image = axes.imshow(values, colours.resampled(40), vmin=low, vmax=high, **shown)
        axes.imshow(np.where(land, 1.0, np.nan), ListedColormap(["0.62"]), **shown)
        axes.set(xlabel="longitude (°E)", ylabel="latitude (°N)")
        figure.colorbar(image, label=label, location="bottom", pad=0.2, aspect=40, extend="max")
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=90)
    return picture.getvalue()
