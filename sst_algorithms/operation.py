"""NOAA's operation at one instant, as data. The event log sets every value; docs/historical.md explains them."""

from dataclasses import dataclass, field
from typing import Literal

from sst_algorithms.arrays import Array, Table, check_positive, check_table
from sst_algorithms.calibration import CorrectionTable
from sst_algorithms.equations import GUESS_LIMITS_C, Equation

# The discriminants measure the climatology from here (Walton 1987, equation 8).
MEAN_SST_K = 290.0


@dataclass(frozen=True)
class Discriminant:
    """Coefficients of a function that is near 1 in clear sky. `t4` is that of T4 - climatology + `t4_offset_k`."""

    climatology: float
    slant: float
    h8_minus_h5: float = 0.0
    h10_minus_h11: float = 0.0
    t4: float = 0.0
    t4_offset_k: float = 0.0

    def without_sounder(self, t4_k: Array, climatology_k: Array, slant: Array) -> Array:
        return (
            self.climatology * (climatology_k - MEAN_SST_K)
            + self.slant * slant
            + self.t4 * (t4_k - climatology_k + self.t4_offset_k)
        )


@dataclass(frozen=True)
class Attenuation:
    """Coefficients of the correction that is added to T4 (Walton 1987, equation 25). The field is in kelvin."""

    constant: float
    field: float
    slant: float
    field_minus_h11: float = 0.0

    def without_sounder_k(self, field_k: Array, slant: Array) -> Array:
        return self.constant + self.field * field_k + self.slant * slant


@dataclass(frozen=True)
class AvhrrOnly:
    """Observation type 130."""

    discriminant: Discriminant
    attenuation: Attenuation


@dataclass(frozen=True)
class SounderMethod:
    """Observation type 129: the AVHRR and HIRS together. None turns a part off."""

    target_pixels: int
    noise_k: float
    cut_sigmas: float
    least_clear_samples: int
    zenith_deg: float
    window_offset_k: float
    window_difference_k: float
    least_lapse_k: float
    least_clear_north: float
    least_clear_south: float
    most_clear: float
    largest_correction_k: float
    neighbour_radius_km: float
    warm_above_k: float | None = None
    least_clear_warm: float = 0.0
    neighbour_limit_k: float | None = None
    neighbour_latitude_deg: float = 0.0
    discriminant: Discriminant | None = None
    attenuation: Attenuation | None = None
    avhrr_only: AvhrrOnly | None = None
    lapse_table_k: Table | None = None
    lapse_north_only: bool = False

    def __post_init__(self) -> None:
        check_positive(self, "noise_k", "cut_sigmas", "least_clear_samples", "neighbour_radius_km")
        if not 3 <= self.target_pixels <= 51:
            raise ValueError("target_pixels must be from 3 to 51")
        if self.lapse_table_k is not None:
            check_table("lapse_table_k", self.lapse_table_k)


@dataclass(frozen=True)
class Period:
    """The multichannel algorithm of the day or of the night. None turns a test off, or all of it if `equation`."""

    array_pixels: int
    zenith_deg: float
    least_t4_k: float
    equation: str | None = None
    compared_with: tuple[str, ...] = ()
    intercomparison_k: float | None = None
    t4_range_counts: float | None = None
    t4_range_k: float | None = None
    t3_range_counts: float | None = None
    most_split_k: float | None = None
    least_split_k: float | None = None
    stratus_channel: Literal[4, 5] = 4
    stratus_k: float | None = None

    @property
    def equation_names(self) -> tuple[str, ...]:
        if self.equation is None:
            return ()
        return (self.equation, *(self.compared_with if self.intercomparison_k is not None else ()))


@dataclass(frozen=True)
class OutlierTest:
    """Fails if constant + lapse (H8 - H7) + field (in Celsius) + slant is over `limit`, and the SST is cold too."""

    constant: float
    lapse: float
    field: float
    slant: float
    limit: float


@dataclass(frozen=True)
class Multichannel:
    """Observation types 151 and 152."""

    spacing_pixels: int
    day_solar_zenith_deg: float
    night_solar_zenith_deg: float
    twilight_albedo_percent: float
    albedo_range_percent: float
    reflectance_surface_percent: float
    reflectance_path_percent: float
    climatology_k: float
    day: Period
    night: Period
    outlier_test: OutlierTest | None = None
    outlier_cold_k: float = 0.0
    least_guess_c: float = GUESS_LIMITS_C[0]

    def __post_init__(self) -> None:
        if not 1 <= self.spacing_pixels <= 51:
            raise ValueError("spacing_pixels must be from 1 to 51")
        if not all(1 <= period.array_pixels <= self.spacing_pixels for period in (self.day, self.night)):
            raise ValueError("array_pixels must be from 1 to spacing_pixels")


@dataclass(frozen=True)
class Operation:
    land_distance_km: float
    space_variance_counts2: float
    sst_limits_k: tuple[float, float]
    sounder: SounderMethod
    multichannel: Multichannel
    method: Literal["sounder", "multichannel"] | None = None
    equations: dict[str, Equation] = field(default_factory=dict)
    nonlinearity: dict[int, CorrectionTable] | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.land_distance_km <= 500:
            raise ValueError("land_distance_km must be from 0 to 500")
        if not set(self.nonlinearity or ()) <= {3, 4, 5}:
            raise ValueError("nonlinearity is for channels 3, 4 and 5")
        for period in (self.multichannel.day, self.multichannel.night):
            for name in (period.equation, *period.compared_with):
                if name is not None and name not in self.equations:
                    raise ValueError(f"multichannel names the equation {name!r}, which is not in equations")

    @property
    def has_equations(self) -> bool:
        if self.method == "sounder":
            return bool((self.sounder.discriminant and self.sounder.attenuation) or self.sounder.avhrr_only)
        return self.method is not None and bool(self.multichannel.day.equation or self.multichannel.night.equation)

    @property
    def uses_sounder(self) -> bool:
        return self.method == "sounder" or self.multichannel.outlier_test is not None
