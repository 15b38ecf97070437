"""One file from end to end, with no archive and no Prefect."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import numpy as np

from config.coefficients import coefficients_for
from config.errors import InputError
from config.satellites import satellites
from config.settings import Settings
from sst_algorithms.first_guess import FirstGuess, guess_from_grid
from sst_algorithms.gridded import Gridded, Layers, on_day
from sst_algorithms.swath import Swath
from sst_io.calibrated import calibrated_file
from sst_io.ghrsst.l2p import l2p_file
from sst_io.ghrsst.metadata import Provenance
from sst_io.grids import Climatology
from sst_io.level1.recognise import LARGEST_BYTES, read_level1
from sst_io.manifest import Counts, Record
from sst_io.store import read_file, replace_file, sha256
from sst_io.times import moment
from tasks.calibrate import calibrate
from tasks.describe import counts_of, equation_notes, orbit_details
from tasks.retrieve import retrieve
from tasks.screen import screen


class FileResult(Record):
    input: str
    output: str
    satellite: str
    simulated: bool
    lines: int
    calibration: str
    notes: list[str]
    counts: Counts | None = None


@dataclass(frozen=True)
class References:
    """Read once for all files. `guess` is the grid in the file named `guess_url`."""

    climatology: Climatology
    guess_url: str | None = None
    guess: Gridded | None = None


def _calibrated(url: str, settings: Settings) -> tuple[Swath, str, Provenance]:
    data = read_file(url, LARGEST_BYTES)
    file = read_level1(url, data)
    if settings.satellites and file.satellite.name not in settings.satellites:
        raise InputError(url, f"it is from {file.satellite.name}, not {' or '.join(settings.satellites)}")
    result = calibrate(file, settings)
    made = Provenance(
        producer=settings.producer,
        recipe=settings.recipe,
        platforms=(file.satellite.name,),
        sources=(url.rpartition("/")[2],),
        simulated=file.simulated,
        notes=tuple(result.notes),
        details={"calibration": result.method},
    )
    return result.swath, sha256(data), made


def _written(url: str, path: Path, data: bytes, lines: int, made: Provenance, counts: Counts | None) -> FileResult:
    replace_file(path, data)
    return FileResult(
        input=url,
        output=str(path),
        satellite=made.platforms[0],
        simulated=made.simulated,
        lines=lines,
        calibration=made.details["calibration"],
        notes=list(made.notes),
        counts=counts,
    )


def calibrate_file(url: str, folder: Path, settings: Settings) -> FileResult:
    swath, checksum, made = _calibrated(url, settings)
    name, data = calibrated_file(swath, satellites()[made.platforms[0]].thermal_channels, checksum, made)
    return _written(url, folder / name, data, len(swath.time_ms), made, None)


def _first_guess(grid: Gridded | None, climatology: Layers, day: date, settings: Settings) -> FirstGuess:
    if grid is None:
        return FirstGuess(climatology, settings.analysis)
    field = on_day(grid, day) if len(grid.values) == 12 else replace(grid, values=grid.values[0])
    return guess_from_grid(field, climatology, settings.analysis)


def retrieve_file(url: str, folder: Path, references: References, settings: Settings) -> FileResult:
    swath, checksum, made = _calibrated(url, settings)
    satellite, day = satellites()[made.platforms[0]], moment(swath.time_ms[0]).date()
    climatology, chosen = references.climatology.on(day), coefficients_for(satellite, settings.coefficients)
    screened, pixels = screen(swath, np.ones(len(swath.time_ms), bool), climatology, settings)
    del swath  # most of the memory in use
    retrieval = retrieve(pixels, _first_guess(references.guess, climatology, day, settings), chosen, settings)
    guess_name = "climatology"
    if references.guess_url:
        guess_name = f"{references.guess_url.rpartition('/')[2]} (and the climatology where it has no value)"
    made = replace(
        made,
        notes=(*made.notes, *equation_notes(satellite.name, chosen, retrieval)),
        details=orbit_details(made.details["calibration"], chosen, guess_name, references.climatology.name),
    )
    name, data = l2p_file(screened, retrieval, settings.retrieval, checksum, made)
    return _written(url, folder / name, data, len(screened.time_ms), made, counts_of(screened, retrieval))
