"""File names and global attributes (GDS 2.1, CF 1.8, ACDD 1.3)."""

import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from importlib.metadata import version
from typing import Any

import netCDF4
import numpy as np

from config.settings import Producer
from sst_algorithms import ALGORITHM_VERSION
from sst_io.netcdf import Variable
from sst_io.times import iso, moment

SIMULATED_WARNING = "Made from SIMULATED input: not an observation of the real ocean."
FILE_QUALITY_SUSPECT, FILE_QUALITY_GOOD = 2, 3


@dataclass(frozen=True)
class Provenance:
    """What a product says of its making. `notes` name whatever is degraded; `details` become attributes."""

    producer: Producer
    recipe: str
    platforms: tuple[str, ...]
    sources: tuple[str, ...]
    simulated: bool
    file_version: str = "01.0"
    notes: tuple[str, ...] = ()
    details: Mapping[str, str] = field(default_factory=dict)


def product_string(platform: str, instrument: str = "AVHRR_GAC") -> str:
    return f"{instrument}_{platform.replace('-', '').upper()}"


def file_name(time_ms: int, level: str, sst_type: str, product: str, segregator: str, made: Provenance) -> str:
    segregator += "_SIMULATED" if made.simulated else ""
    return (
        f"{moment(time_ms):%Y%m%d%H%M%S}-{made.producer.rdac}-{level}_GHRSST-{sst_type}-{product}-{segregator}"
        f"-v02.1-fv{made.file_version}.nc"
    )


def _extent(contents: Mapping[str, Variable], resolution_deg: float) -> dict[str, Any]:
    lat_deg, lon_deg = (np.asarray(contents[name].values) for name in ("lat", "lon"))
    south, north, west, east = (float(x) for x in (lat_deg.min(), lat_deg.max(), lon_deg.min(), lon_deg.max()))
    corners = [(south, west), (north, west), (north, east), (south, east), (south, west)]
    return {
        "geospatial_lat_min": np.float32(south),
        "geospatial_lat_max": np.float32(north),
        "geospatial_lat_units": "degrees_north",
        "geospatial_lat_resolution": np.float32(resolution_deg),
        "geospatial_lon_min": np.float32(west),
        "geospatial_lon_max": np.float32(east),
        "geospatial_lon_units": "degrees_east",
        "geospatial_lon_resolution": np.float32(resolution_deg),
        "geospatial_bounds": f"POLYGON (({', '.join(f'{lat:.3f} {lon:.3f}' for lat, lon in corners)}))",
        "geospatial_bounds_crs": "EPSG:4326",
        "geospatial_bounds_vertical_crs": "EPSG:5831",
        "geospatial_vertical_min": np.float32(0),
        "geospatial_vertical_max": np.float32(0),
        "geospatial_vertical_resolution": np.float32(0),
        "geospatial_vertical_units": "m",
        "geospatial_vertical_positive": "down",
        "spatial_resolution": f"{resolution_deg:g} degree",
    }


def global_attributes(
    made: Provenance,
    *,
    level: str,
    product: str,
    title: str,
    summary: str,
    span_ms: tuple[int, int],
    contents: Mapping[str, Variable],
    resolution_deg: float,
) -> dict[str, Any]:
    producer, software, now = made.producer, version("sstflow"), iso(datetime.now(UTC))
    remarks = [SIMULATED_WARNING] * made.simulated + list(made.notes)
    duration = f"PT{round((span_ms[1] - span_ms[0]) / 1000)}S"
    return {
        "Conventions": "CF-1.8, ACDD-1.3",
        "title": f"SIMULATED {title}" if made.simulated else title,
        "summary": summary,
        "references": "Walton (1987), The AVHRR/HIRS Operational Method for Satellite Based Sea Surface Temperature "
        "Determination, NOAA Technical Report; NOAA Polar Orbiter Data User's Guide",
        "institution": producer.institution,
        "history": f"{now} made by sstflow {software}",
        "comment": "\n".join(remarks) or "No degradation is known.",
        "license": producer.license,
        "id": f"{product}-{producer.rdac}-{level}-v{software}",
        "naming_authority": "org.ghrsst",
        "product_version": software,
        "uuid": str(uuid.uuid4()),
        "gds_version_id": "2.1",
        "netcdf_version_id": netCDF4.__netcdf4libversion__,
        **dict.fromkeys(("date_created", "date_modified", "date_issued", "date_metadata_modified"), now),
        "file_quality_level": np.int32(FILE_QUALITY_SUSPECT if remarks else FILE_QUALITY_GOOD),
        "time_coverage_start": iso(moment(span_ms[0])),
        "time_coverage_end": iso(moment(span_ms[1])),
        "time_coverage_duration": duration,
        "time_coverage_resolution": duration,
        "source": ", ".join(made.sources) or "no observations",
        "platform": ", ".join(made.platforms) or "none",
        "platform_vocabulary": "CEOS mission table",
        "instrument": "AVHRR_GAC",
        "instrument_vocabulary": "CEOS instrument table",
        "metadata_link": producer.url,
        "keywords": "Oceans > Ocean Temperature > Sea Surface Temperature",
        "keywords_vocabulary": "NASA Global Change Master Directory (GCMD) Science Keywords",
        "standard_name_vocabulary": "CF Standard Name Table v93",
        **_extent(contents, resolution_deg),
        "acknowledgment": "The AVHRR was flown by NOAA, and on Metop by EUMETSAT. This is not a NOAA product.",
        "project": "Group for High Resolution Sea Surface Temperature",
        **{
            f"{role}_{key}": getattr(producer, key)
            for role in ("creator", "publisher")
            for key in ("name", "email", "url", "institution")
        },
        "creator_type": "institution",
        "publisher_type": "institution",
        "contributor_name": "NOAA",
        "contributor_role": "operator of the satellites",
        "program": "GHRSST",
        "processing_level": level,
        "cdm_data_type": "swath" if level in ("L1C", "L2P") else "grid",
        "recipe": made.recipe,
        "algorithm_version": np.int32(ALGORITHM_VERSION),
        "simulated": "true" if made.simulated else "false",
        **made.details,
    }
