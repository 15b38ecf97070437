"""One file from end to end, with no archive and no Prefect. The event log is the packaged one."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from config.coefficients import CoefficientSet
from config.errors import InputError
from config.event_log import EventLog
from config.rules import rules_at
from config.settings import Settings
from sst_algorithms.first_guess import FirstGuess, guess_from_grid
from sst_algorithms.gridded import Gridded, on_day
from sst_algorithms.spans import within
from sst_io.calibrated import calibrated_file, sounder_file
from sst_io.ghrsst.l2p import l2p_file
from sst_io.ghrsst.metadata import Provenance
from sst_io.grids import Climatology
from sst_io.level1.hirs import HirsFile
from sst_io.level1.recognise import HEAD_BYTES, Imager, Level1File, is_sounder
from sst_io.manifest import Counts, Input, Record
from sst_io.store import read_file, replace_file, store_and_key, valid_text
from sst_io.times import moment
from tasks.calibrate import calibrate
from tasks.describe import counts_of, equation_notes, log_details, orbit_details
from tasks.fetch import as_input, fetch
from tasks.retrieve import retrieve
from tasks.schedule import Piece, split_file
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
    coefficients: CoefficientSet | None = None
    sounders: list[Input] = field(default_factory=list)


def _read(url: str, satellites: tuple[str, ...] = ()) -> tuple[Level1File, Input]:
    file, checksum = fetch(*store_and_key(url))
    if satellites and file.platform not in satellites:
        raise InputError(url, f"it is from {file.platform}, not {' or '.join(satellites)}")
    return file, as_input(url, file, checksum, file.time_ms)


def names_a_sounder(url: str) -> bool:
    try:
        return is_sounder(url, read_file(url, HEAD_BYTES))
    except InputError:
        return False  # and is told of when its turn comes


def find_sounder(url: str) -> Input:
    _, entry = _read(url)
    if not entry.is_sounder:
        raise InputError(url, "it is AVHRR, not HIRS")
    return entry


def _provenance(
    entries: Sequence[Input], notes: Sequence[str], details: dict[str, str], settings: Settings
) -> Provenance:
    return Provenance(
        producer=settings.producer,
        recipe=settings.recipe,
        platforms=(entries[0].satellite,),
        sources=tuple(valid_text(entry.key.rpartition("/")[2]) for entry in entries),
        simulated=entries[0].simulated,
        notes=tuple(notes),
        details=details,
    )


def _written(
    entry: Input, folder: Path, product: tuple[str, bytes], made: Provenance, counts: Counts | None
) -> FileResult:
    replace_file(folder / product[0], product[1])
    return FileResult(
        input=entry.key,
        output=str(folder / product[0]),
        satellite=entry.satellite,
        simulated=made.simulated,
        lines=entry.lines,
        calibration=made.details["calibration"],
        notes=list(made.notes),
        counts=counts,
    )


def calibrate_file(url: str, folder: Path, settings: Settings) -> list[FileResult]:
    file, entry = _read(url, settings.satellites)
    if isinstance(file, HirsFile):
        made = _provenance(
            [entry],
            file.notes,
            {"calibration": "file", "instrument": file.instrument, **log_details(EventLog().version, ())},
            settings,
        )
        return [_written(entry, folder, sounder_file(file.spots, entry.sha256, made), made, None)]
    rules = rules_at(EventLog(), entry.satellite, moment(file.time_ms[0]), settings, None)
    result = calibrate(file, rules, with_3a=True)
    details = {"calibration": result.method, **log_details(EventLog().version, rules.events)}
    made = _provenance([entry], result.notes, details, settings)
    product = calibrated_file(
        result.swath, result.albedo3a_percent, file.satellite.thermal_channels, entry.sha256, made
    )
    return [_written(entry, folder, product, made, None)]


def _first_guess(references: References, day: date, settings: Settings) -> tuple[FirstGuess, str]:
    grid, climatology = references.guess, references.climatology.on(day)
    if grid is None or references.guess_url is None:
        return FirstGuess(climatology, settings.analysis), "climatology"
    one = on_day(grid, day) if len(grid.values) == 12 else replace(grid, values=grid.values[0])
    name = f"{references.guess_url.rpartition('/')[2]} (and the climatology where it has no value)"
    return guess_from_grid(one, climatology, settings.analysis), name


def _retrieve_piece(file: Imager, piece: Piece, folder: Path, references: References, settings: Settings) -> FileResult:
    day = moment(piece.input.spans_ms[0][0]).date()
    sounders = [read for entry in piece.sounders if isinstance(read := _read(entry.key)[0], HirsFile)]
    found = screen(
        file,
        piece,
        within(file.time_ms, piece.input.spans_ms, piece.input.line_ms),
        sounders,
        references.climatology,
        day,
    )
    (first_guess, guess_name), entry = _first_guess(references, day, settings), found.orbit.input
    retrieval = retrieve(found.pixels, found.soundings, first_guess, piece.rules)
    notes = entry.notes + equation_notes(entry.satellite, piece.rules, found.screened, retrieval)
    if references.sounders and not piece.sounders:
        cause = "are of another satellite or time" if piece.rules.uses_sounder else "have no use in this method"
        notes.append(f"the HIRS files that were given {cause}")
    details = orbit_details(found.orbit, guess_name, references.climatology.name, EventLog().version)
    made = _provenance([entry, *piece.sounders], notes, details, settings)
    product = l2p_file(found.screened, retrieval, entry.sha256, made)
    return _written(entry, folder, product, made, counts_of(found.screened, retrieval))


def retrieve_file(url: str, folder: Path, references: References, settings: Settings) -> list[FileResult]:
    """One L2P file, or one for each side of a change in the event log."""
    file, entry = _read(url, settings.satellites)
    if isinstance(file, HirsFile):
        raise InputError(url, "it is HIRS, which gives no SST by itself; name its AVHRR file too")
    pieces, refusals = split_file(entry, references.sounders, EventLog(), settings, references.coefficients)
    if not pieces:
        raise InputError(url, "; ".join(str(rules.withheld) for rules in refusals))
    return [_retrieve_piece(file, piece, folder, references, settings) for piece in pieces]
