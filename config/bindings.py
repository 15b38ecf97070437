"""A set of equations bound to a region and a season, as an event gives it. docs/regional.md has the format."""

from dataclasses import replace
from datetime import date, timedelta
from typing import Annotated

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field

from config.coefficients import CoefficientSet, packaged_or_given
from config.documents import Model
from sst_algorithms.equations import Zone
from sst_algorithms.geometry import zenith_of

Box = tuple[float, float, float, float]


def _sound_box(box: Box) -> Box:
    south, north, west, east = box
    if not (
        -90 <= south < north <= 90 and -180 <= min(west, east) < max(west, east) <= 360 and abs(east - west) <= 360
    ):
        raise ValueError("must be south, north, west, east in degrees, with south below north")
    return box


Region = Annotated[Box, AfterValidator(_sound_box)]
Month = Annotated[int, Field(ge=1, le=12)]


def zone_of(name: str, region: Box, edge_deg: float) -> Zone:
    """Whole inside the box, and fading outside it. A box whose east is below its west crosses 180 degrees."""
    south, north, west, east = region
    east += 360 * (east < west)
    sides_deg = min(edge_deg, (360 - east + west) / 2)  # the two fades must not overlap behind the globe
    lon_deg = (west - sides_deg, west, east, east + sides_deg) if sides_deg else None
    return Zone(name, (south - edge_deg, south, north, north + edge_deg), lon_deg)


class Binding(Model):
    """The default widths of the edges are ours."""

    coefficients: Annotated[CoefficientSet, BeforeValidator(packaged_or_given)]
    region: Region
    months: tuple[Month, ...] = Field(default=tuple(range(1, 13)), min_length=1)
    edge_deg: float = Field(default=3.0, gt=0, le=45)
    edge_days: int = Field(default=10, ge=0, le=90)
    edge_zenith_deg: float = Field(default=5.0, ge=0, le=30)

    def zone(self, name: str) -> Zone:
        """A set with nodes fades out before its last one, or the SST would step there."""
        zone = zone_of(name, self.region, self.edge_deg)
        secants = [each.secants[-1] for each in self.coefficients.equations.values() if each.nodes]
        if not (secants and self.edge_zenith_deg):
            return zone
        last_deg = float(zenith_of(np.array(min(secants) - 1)))
        return replace(zone, zenith_deg=(-2, -1, max(last_deg - self.edge_zenith_deg, 0), last_deg))

    def season_weight(self, day: date) -> float:
        """1 in its months, and falling by equal steps over the `edge_days` before and after them."""
        for away in range(self.edge_days + 1):
            if any((day + timedelta(days=days)).month in self.months for days in (away, -away)):
                return 1 - away / (self.edge_days + 1)
        return 0.0
