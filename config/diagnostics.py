"""The facts that the diagnostics use: the SR/VTPR method, the noise experiment, and files of fitted sounder forms."""

from functools import cache

from config.documents import DATA_DIR, Model, read_yaml, validate
from sst_algorithms.operation import Attenuation, Discriminant
from sst_algorithms.vtpr import CloudFunction, Correction


class HirsLimits(Model):
    window_offset_k: float
    window_difference_k: float
    least_lapse_k: float


class Vtpr(Model):
    least_lapse_share: float
    uniformity_k: float
    hirs: HirsLimits
    sr_noise_k: float
    cut_sigmas: float
    least_clear_samples: int
    operational_correction: str
    verifying_correction: str
    screening_discriminant: str
    window_discriminant: str
    discriminants: dict[str, CloudFunction]
    corrections: dict[str, Correction]


class NoiseExperiment(Model):
    satellite: str
    profiles: int
    signal_to_noise: dict[int, float]
    sst_range_k: tuple[float, float]
    draws: int
    published_k: dict[str, dict[str, tuple[float, float]]]


class SounderFit(Model):
    """What `coefficients fit` writes for the forms `attenuation` and `discriminant`."""

    attenuation: Attenuation | None = None
    discriminant: Discriminant | None = None
    fitted: int | None = None
    held_out: dict[str, float] | None = None


@cache
def vtpr() -> Vtpr:
    return validate(Vtpr, read_yaml(path := DATA_DIR / "vtpr.yaml"), str(path))


@cache
def noise_experiment() -> NoiseExperiment:
    return validate(NoiseExperiment, read_yaml(path := DATA_DIR / "noise.yaml"), str(path))
