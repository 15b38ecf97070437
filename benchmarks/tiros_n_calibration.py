"""Take apart the difference between the two calibrations on a real TIROS-N file (docs/calibration.md).

python benchmarks/tiros_n_calibration.py NSS.GHRR.TN.D80003.S1147.E1332.B0630506.GC
"""

import sys
from pathlib import Path

import numpy as np

from config.satellites import instrument
from sst_algorithms import calibration
from sst_algorithms.arrays import Array
from sst_algorithms.calibration import ThermalChannel
from sst_io.level1.avhrr import PodFile
from sst_io.level1.recognise import read_level1

# POD guide table 1.4.1-3: scene temperature, and what to add to the linear result.
GUIDE_CORRECTION_K = {204.9: -1.67, 224.9: -0.95, 234.9: -0.75, 255.1: -0.10, 264.9: -0.08, 275.1: -0.03, 285.0: 0.0}
GUIDE_CORRECTION_K |= {294.9: 0.98, 304.9: 1.25}
GUIDE_SPACE_RADIANCE = -1.151
SCENES_K = np.array([250.0, 276.0, 295.0])


def implied_correction_k(channel: ThermalChannel, blackbody_k: float, scenes_k: Array) -> Array:
    """What pygac's constants would have put in the guide's table."""
    counts = np.arange(1.0, 1000)[None, :]
    views = np.array([blackbody_k]), np.array([450.0]), np.array([1000.0])
    straight = ThermalChannel(channel.band, GUIDE_SPACE_RADIANCE)
    corrected, linear = (
        calibration.brightness_temperature_k(counts, *calibration.two_point_line(*views, c), c)[0, ::-1]
        for c in (channel, straight)
    )
    known = np.isfinite(corrected - linear)
    return np.interp(scenes_k, corrected[known], (corrected - linear)[known])


def main(path: Path) -> None:
    file = read_level1(path.name, path.read_bytes())
    assert isinstance(file, PodFile)
    avhrr, as_filed = instrument("tirosn"), file.satellite.file_channel(4)
    modern, line = avhrr.thermal[4], np.arange(len(file.time_ms))
    slope, intercept = (values[:1] for values in file.coefficients(4))
    warm, cold = (np.array([view(4).mean()]) for view in (file.blackbody_counts, file.space_counts))
    order = calibration.GAC_THERMOMETER_ORDER
    measured_k = calibration.blackbody_temperature_k(line, file.thermometer_counts(), avhrr.thermometers, order)[0][:1]
    implied_k, implied_space = as_filed.band.temperature_k(slope * warm + intercept), (slope * cold + intercept)[0]
    print(f"blackbody: {implied_k[0]:.2f} K by the file's line, {measured_k[0]:.2f} K by pygac's thermometers")
    print(f"radiance of space: {implied_space:.2f} by the file's line, {GUIDE_SPACE_RADIANCE} in the guide")

    counts = (as_filed.band.radiance(SCENES_K)[None, :] - intercept) / slope
    steps = (
        ("band and Planck constants", implied_k, ThermalChannel(modern.band, implied_space)),
        ("blackbody temperature", measured_k, ThermalChannel(modern.band, implied_space)),
        ("non-linearity, with its radiance of space", measured_k, modern),
    )
    print(f"{'change in K for scenes at':44}", *(f"{t:6.0f}" for t in SCENES_K))
    before = SCENES_K
    for name, blackbody_k, channel in steps:
        gain = calibration.two_point_line(blackbody_k, warm, cold, channel)
        after = calibration.brightness_temperature_k(counts, *gain, channel)[0]
        print(f"{name:44}", *(f"{t:6.2f}" for t in after - before))
        before = after
    print(f"{'total':44}", *(f"{t:6.2f}" for t in before - SCENES_K))

    scenes_k = np.array(list(GUIDE_CORRECTION_K))
    print(f"\n{'correction in K for scenes at':44}", *(f"{t:6.0f}" for t in scenes_k))
    print(f"{'the guide':44}", *(f"{t:6.2f}" for t in GUIDE_CORRECTION_K.values()))
    print(f"{'pygac, blackbody at 285 K':44}", *(f"{t:6.2f}" for t in implied_correction_k(modern, 285, scenes_k)))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
