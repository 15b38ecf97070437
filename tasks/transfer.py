"""What turns each channel's counts into albedo or temperature: the file's coefficients, or the views on board."""

from collections.abc import Callable

import numpy as np

from config.satellites import Calibration, instrument
from sst_algorithms import calibration
from sst_algorithms.arrays import Array
from sst_algorithms.calibration import ThermalChannel
from sst_io.level1.avhrr import KlmFile, Level1b, PodFile
from sst_io.level1.lines import count_note
from sst_io.times import moment

# From the counts of some rows, and those rows.
Transfer = Callable[[Array, slice], Array]
CHANNEL_3A = 6  # our key for it; its counts are channel 3's


def line_numbers(file: Level1b) -> Array:
    """By time, since the file's own numbers are often wrong."""
    return np.rint((file.time_ms - file.time_ms[0]) / file.scan.line_ms).astype(np.int64)


def _solar(lines: list[tuple[Array, Array]]) -> Transfer:
    """Of a dual-gain channel's two lines, the one in force is the higher."""

    def albedo_percent(counts: Array, rows: slice) -> Array:
        first, *other = (calibration.scale_counts(counts, slope[rows], intercept[rows]) for slope, intercept in lines)
        return np.maximum(first, other[0]) if other else first

    return albedo_percent


def _thermal(slope: Array, intercept: Array, channel: ThermalChannel, curve: Array | None = None) -> Transfer:
    return lambda counts, rows: calibration.brightness_temperature_k(
        counts, slope[rows], intercept[rows], channel, None if curve is None else curve[rows]
    )


def _from_file(file: PodFile | KlmFile) -> tuple[dict[int, Transfer], list[str]]:
    satellite, notes = file.satellite, []
    if isinstance(file, PodFile):
        thermal = {n: _thermal(*file.coefficients(n), satellite.file_channel(n)) for n in satellite.thermal_channels}
        return {n: _solar([file.coefficients(n)]) for n in (1, 2)} | thermal, []
    transfers = {key: _solar(file.solar_lines(n)) for key, n in ((1, 1), (2, 2), (CHANNEL_3A, 3))}
    for n in satellite.thermal_channels:
        if (band := file.band(n)) is None:
            notes.append(f"its header has no band for channel {n}: pygac's is used")
            band = instrument(str(satellite.pygac_name)).thermal[n].band
        intercept, slope, curve = file.radiance_polynomial(n).T
        transfers[n] = _thermal(slope, intercept, ThermalChannel(band), curve)
    return transfers, notes


def _onboard(file: Level1b, pygac_name: str) -> tuple[dict[int, Transfer], list[str]] | None:
    """None if the telemetry cannot calibrate channel 4."""
    avhrr, line = instrument(pygac_name), line_numbers(file)
    order = calibration.THERMOMETER_ORDER if file.scan.is_full else calibration.GAC_THERMOMETER_ORDER
    blackbody_k, working = calibration.blackbody_temperature_k(
        line, file.thermometer_counts(), avhrr.thermometers, order
    )
    years, transfers = file.satellite.years_in_orbit(moment(file.time_ms[0]).date()), {}
    for n, solar in avhrr.solar.items():
        lines = [(np.full(len(line), gain), np.full(len(line), offset)) for gain, offset in solar.lines(years)]
        transfers[CHANNEL_3A if n == 3 else n] = _solar(lines)
    for n in file.satellite.thermal_channels:
        warm, cold = (calibration.view_counts(line, view) for view in (file.blackbody_counts(n), file.space_counts(n)))
        slope, intercept = calibration.two_point_line(blackbody_k, warm, cold, avhrr.thermal[n])
        if n == 4 and np.isnan(slope).all():
            return None
        transfers[n] = _thermal(slope, intercept, avhrr.thermal[n])
    bridged = np.isfinite(blackbody_k) & (file.blackbody_counts(4) == 0).all(axis=1)
    notes = count_note(int(bridged.sum()), "with zero calibration words, calibrated from their neighbours")
    return transfers, notes + [f"only {working} of the blackbody's 4 thermometers can be used"] * (working < 4)


def choose_transfers(file: PodFile | KlmFile, wanted: Calibration | None) -> tuple[dict[int, Transfer], str, list[str]]:
    """By channel; and the method that was used, with notes."""
    satellite, notes = file.satellite, []
    if (wanted or satellite.calibration) == "onboard":
        if satellite.pygac_name is None:
            notes.append(f"no on-board calibration constants for {satellite.name}: the file's coefficients are used")
        elif onboard := _onboard(file, satellite.pygac_name):
            return onboard[0], "onboard", onboard[1]
        else:
            notes.append("no usable thermometer, blackbody or space counts: the file's coefficients are used")
    transfers, more = _from_file(file)
    return transfers, "file", notes + more
