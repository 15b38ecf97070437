"""Everything about an orbit that needs no history: fetch, calibrate, locate and screen."""

from datetime import date

from config.errors import InputError, StoreError
from config.settings import Settings
from sst_algorithms import screening
from sst_algorithms.arrays import MS_PER_DAY, Array
from sst_algorithms.first_guess import likely_ice
from sst_algorithms.gridded import Layers
from sst_algorithms.spans import within
from sst_algorithms.swath import Candidates, Screened, Swath
from sst_io.grids import read_climatology
from sst_io.land import land_mask
from sst_io.manifest import Input, Record, Rejection
from sst_io.scratch import Scratch
from sst_io.store import open_store
from sst_io.times import midnight_ms
from tasks.calibrate import calibrate
from tasks.fetch import fetch


class Orbit(Record):
    """An input whose arrays are in scratch, under its checksum."""

    input: Input
    calibration: str


def screen(swath: Swath, wanted: Array, climatology: Layers, settings: Settings) -> tuple[Screened, Candidates]:
    ice = likely_ice(climatology, ice_climatology_k=settings.screening.ice_climatology_k)
    return screening.screen(swath, wanted, land_mask(), ice, settings.screening)


def screen_orbit(store_url: str, entry: Input, day: date, settings: Settings, scratch_url: str) -> Orbit | Rejection:
    try:
        file, checksum = fetch(open_store(store_url), entry.key)
        if checksum != entry.sha256:
            raise StoreError(f"{file.name}: changed during the run; run the day again")
        calibrated = calibrate(file, settings)
    except InputError as error:
        return Rejection(key=entry.key, reason=error.reason)
    wanted = within(file.time_ms, entry.spans_ms) & (file.time_ms // MS_PER_DAY == midnight_ms(day) // MS_PER_DAY)
    for record in screen(calibrated.swath, wanted, read_climatology(settings.climatology).on(day), settings):
        Scratch(scratch_url).save(entry.sha256, record)
    return Orbit(input=entry.model_copy(update={"notes": calibrated.notes}), calibration=calibrated.method)
