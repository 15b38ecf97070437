"""Everything about an orbit that needs no history: fetch, calibrate, locate, screen, and find the sounder's spots."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from config.errors import InputError, StoreError
from config.settings import Settings
from sst_algorithms import screening
from sst_algorithms.arrays import MS_PER_DAY, Array
from sst_algorithms.first_guess import likely_ice
from sst_algorithms.sounder import Soundings, collocate
from sst_algorithms.spans import within
from sst_algorithms.swath import Candidates, Screened
from sst_algorithms.targets import sample_targets
from sst_io.grids import Climatology, read_climatology
from sst_io.land import land_mask
from sst_io.level1.hirs import HirsFile
from sst_io.level1.recognise import Imager, Level1File
from sst_io.manifest import Input, Rejection
from sst_io.scratch import Scratch
from sst_io.store import open_store
from sst_io.times import midnight_ms
from tasks.calibrate import Calibrator, calibrate, signal_of
from tasks.fetch import fetch
from tasks.schedule import Piece


class Orbit(Piece):
    """A piece whose arrays are in scratch."""

    calibration: str


@dataclass(frozen=True)
class Screening:
    screened: Screened
    pixels: Candidates
    soundings: Soundings | None
    orbit: Orbit


def _sounder_notes(piece: Piece, sounders: Sequence[HirsFile], soundings: Soundings) -> list[str]:
    notes = [f"its sounder file: {note}" for sounder in sounders for note in sounder.notes]
    operation = piece.rules.operation
    if soundings.found.any() or not (sounders or (operation and operation.uses_sounder)):
        return notes
    if operation is None or (operation.method == "sounder" and operation.sounder.avhrr_only):
        return [*notes, "no HIRS data for this time and place: the AVHRR-only correction is used"]
    loss = "no SST can be made" if operation.method == "sounder" else "the night's outlier test cannot run"
    return [*notes, f"no HIRS data for this time and place: {loss}"]


def screen(
    file: Imager, piece: Piece, wanted: Array, sounders: Sequence[HirsFile], climatology: Climatology, day: date
) -> Screening:
    if piece.rules.operation and file.scan.is_full:
        raise InputError(file.name, "NOAA's operation used GAC alone; full resolution needs the modern recipe")
    rules, soundings = piece.rules, None
    pixels: Candidates
    if rules.operation:
        whole = calibrate(file, rules)
        screened, pixels = sample_targets(whole.swath, signal_of(file), wanted, land_mask(), rules.operation)
        method, notes = whole.method, [*piece.input.notes, *whole.notes]
    else:
        ice = likely_ice(climatology.on(day), ice_climatology_k=rules.screening.ice_climatology_k)
        calibrator = Calibrator(file, rules)
        screened, pixels = screening.screen(calibrator.swath, wanted, land_mask(), ice, rules.screening)
        method, notes = calibrator.method, [*piece.input.notes, *calibrator.notes()]
    if rules.operation or sounders:
        # NOAA took the month's value at the nearest whole degree.
        normal_k = climatology.of_month(day).sample(np.rint(pixels.lat_deg), np.rint(pixels.lon_deg))
        soundings = collocate(pixels, [sounder.spots for sounder in sounders], normal_k)
        notes += _sounder_notes(piece, sounders, soundings)
    simulated = file.simulated or any(sounder.simulated for sounder in sounders)
    entry = piece.input.model_copy(update={"notes": notes, "simulated": simulated})
    orbit = Orbit(input=entry, rules=rules, sounders=piece.sounders, calibration=method)
    return Screening(screened, pixels, soundings, orbit)


def _unchanged(store_url: str, entry: Input) -> Level1File:
    try:
        file, checksum = fetch(open_store(store_url), entry.key)
    except InputError as error:  # it was read when the day was planned, so the trouble is the source's
        raise StoreError(f"{error}; the source changed during the run, so run the day again") from None
    if checksum != entry.sha256:
        raise StoreError(f"{file.name}: changed during the run; run the day again")
    return file


def screen_orbit(store_url: str, piece: Piece, day: date, settings: Settings, scratch_url: str) -> Orbit | Rejection:
    climatology = read_climatology(settings.climatology)
    try:
        file, *others = (_unchanged(store_url, entry) for entry in (piece.input, *piece.sounders))
        assert not isinstance(file, HirsFile)
        today = file.time_ms // MS_PER_DAY == midnight_ms(day) // MS_PER_DAY
        wanted, sounders = (
            today & within(file.time_ms, piece.input.spans_ms, piece.input.line_ms),
            [o for o in others if isinstance(o, HirsFile)],
        )
        result = screen(file, piece, wanted, sounders, climatology, day)
    except InputError as error:
        return Rejection(key=piece.input.key, reason=error.reason)
    for record in (result.screened, result.pixels, result.soundings):
        if record:
            Scratch(scratch_url).save(piece.scratch_key, record)
    return result.orbit
