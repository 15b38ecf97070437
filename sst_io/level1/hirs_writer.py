"""Write simulated spots as HIRS/2 Level 1b, in the guide's coding of words."""

import numpy as np

from config.satellites import Satellite
from config.sounders import sounders
from sst_algorithms.simulation.orbit import ALTITUDE_KM
from sst_algorithms.sounder import Spots
from sst_io.level1 import hirs_format as layout
from sst_io.level1 import pod_format
from sst_io.level1.pod_writer import header_bytes
from sst_io.times import moment

SPACE_COUNTS = 2000
WARMEST_K = np.array([330.0])  # seen at -2000 counts
TARGETS_K = {layout.COLD_TARGET: 265.0, layout.WARM_TARGET: 290.0}
CYCLE_LINES = 40
SHORT_RECORDS_YEAR = 1995
# What is left of an intercept that has overflowed, as on the real instruments.
OVERFLOWED_INTERCEPT = 88.0


def hirs_bytes(satellite: Satellite, name: str, spots: Spots) -> bytes:
    hirs, lines = sounders()[satellite.name], len(spots.time_ms)
    size = layout.POD_RECORD_BYTES[moment(spots.time_ms[0]).year >= SHORT_RECORDS_YEAR]
    records = np.zeros(lines, layout.pod_record(size))
    view = np.maximum(np.arange(lines) % CYCLE_LINES - (CYCLE_LINES - 4), layout.EARTH)
    records["line"], records["time"] = np.arange(1, lines + 1), pod_format.encode_times(spots.time_ms)
    records["quality"], records["height_km"] = view << layout.VIEW_SHIFT, ALTITUDE_KM
    records["positions"] = np.rint(np.stack([spots.lat_deg, spots.lon_deg], -1) * pod_format.TIE_STEPS_PER_DEGREE)
    records["normalisation"][..., 1] = layout.POD_SCALES[1]
    records["frames"][:, layout.CHECK_FRAME, 2 + layout.CHECK_PLACE] = layout.CHECK_VALUE | layout.SIGN_BIT
    for number, (band, place) in enumerate(zip(hirs.thermal_bands, layout.THERMAL_PLACES, strict=True), start=1):
        lost = hirs.overflows.get(number, (0, 0))[0]
        intercept = lost + OVERFLOWED_INTERCEPT if lost else band.radiance(WARMEST_K)[0] / 2
        slope = -intercept / SPACE_COUNTS
        radiance = np.nan_to_num(band.radiance(spots.temperature_k[..., number - 1]))
        radiance[view == layout.SPACE] = 0
        for kind, kelvin in TARGETS_K.items():
            radiance[view == kind] = band.radiance(np.array(kelvin))
        counts = np.rint((radiance - intercept) / slope).clip(-layout.MAGNITUDE, layout.MAGNITUDE).astype(int)
        records["frames"][:, : layout.SPOTS, 2 + place] = np.abs(counts) | (counts >= 0) * layout.SIGN_BIT
        records["automatic"][:, place] = np.rint([0, slope, intercept - lost] * layout.POD_SCALES)
    return header_bytes(satellite, name, layout.POD_DATA_TYPE, records["time"]).ljust(size, b"\0") + records.tobytes()
