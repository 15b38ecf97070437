"""Write simulated counts as POD GAC Level 1b."""

import numpy as np

from config.satellites import Satellite
from sst_algorithms.arrays import Array
from sst_algorithms.geometry import GAC_NADIR_PIXEL, GAC_TIE_PIXELS
from sst_algorithms.simulation.instrument import Recording
from sst_algorithms.simulation.orbit import Track
from sst_io.level1 import pod_format as pod
from sst_io.times import moment

FRAME_SYNC = (644, 367, 860, 413, 527, 149)


def data_set_name(satellite: Satellite, track: Track, revolution: int) -> str:
    start, end = moment(track.time_ms[0]), moment(track.time_ms[-1])
    block = f"{revolution % 100_000:05d}{(revolution + 1) % 100:02d}"
    return f"NSS.GHRR.{satellite.name_code}.D{start:%y%j}.S{start:%H%M}.E{end:%H%M}.B{block}.GC"


def header_bytes(satellite: Satellite, name: str, data_type: int, time_codes: Array) -> bytes:
    header = np.zeros(1, pod.HEADER)
    header["spacecraft_id"] = satellite.spacecraft_id
    header["data_type"] = data_type << 4
    header["start"], header["end"] = time_codes[[0, -1]]
    header["lines"] = len(time_codes)
    header["block_id"] = name.split(".")[6][1:].encode()
    header["name"] = name.ljust(44).encode("cp500")
    return header.tobytes().ljust(pod.SIMULATED_MARK_AT, b"\0") + pod.SIMULATED_MARK


def pod_bytes(satellite: Satellite, name: str, track: Track, recording: Recording) -> bytes:
    lines = len(track.time_ms)
    records = np.zeros(lines, pod.RECORD)
    records["line"] = np.arange(1, lines + 1)
    records["time"] = pod.encode_times(track.time_ms)
    nadir_lat = track.lat_deg[:, GAC_NADIR_PIXEL]
    records["quality"] = np.where(np.gradient(nadir_lat) < 0, pod.LineQuality.DESCENDING, 0)
    records["coefficients"] = np.rint(recording.coefficients * [pod.SLOPE_SCALE, pod.INTERCEPT_SCALE])
    records["tie_count"] = len(GAC_TIE_PIXELS)
    records["solar_zenith"] = np.minimum(2 * np.degrees(np.arccos(track.cos_sun[:, GAC_TIE_PIXELS])), 255)
    ties = np.stack([track.lat_deg[:, GAC_TIE_PIXELS], track.lon_deg[:, GAC_TIE_PIXELS]], axis=-1)
    records["ties"] = np.rint(ties * pod.TIE_STEPS_PER_DEGREE)
    telemetry = np.zeros((lines, 103), np.uint16)
    telemetry[:, : len(FRAME_SYNC)] = FRAME_SYNC
    telemetry[:, pod.THERMOMETER_WORDS] = recording.thermometers
    telemetry[:, pod.BLACKBODY_WORDS] = recording.blackbody.reshape(lines, -1)
    telemetry[:, pod.SPACE_WORDS] = recording.space.reshape(lines, -1)
    records["telemetry"] = pod.pack_words(telemetry)
    records["video"] = pod.pack_words(recording.earth.reshape(lines, -1))

    head = header_bytes(satellite, name, pod.GAC_DATA_TYPE, records["time"])
    return head.ljust(pod.HEADER_BYTES, b"\0") + records.tobytes() + bytes(lines % 2 * pod.RECORD_BYTES)
